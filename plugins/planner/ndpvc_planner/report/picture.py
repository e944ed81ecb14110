"""The design as a still picture, with the page's symbols."""

import io
import re
import textwrap
import warnings
from collections.abc import Callable
from typing import Any

import attrs
import matplotlib
import numpy as np
from matplotlib import font_manager
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.textpath import text_to_path

from ndpvc import InputWarning, Result
from ndpvc.graph import Floats

from .ground import ground_of
from .scene import Link, Scene
from .wording import amount, counted, decimals_for, promise, standing

# Lengths are in points, which are also the units of the axes.
_WIDTH, _MARGIN, _HIGHEST, _LANE, _FONT = 720, 50, 620, 10, 8
_INK, _MUTED, _BLUE, _PURPLE = "#17212f", "#566273", "#1560bd", "#7a2ea0"
_LINES: dict[str, dict[str, Any]] = {
    "unused": {"color": "#98a3b2", "linewidth": 0.8, "linestyle": (0, (1.3, 2.5))},
    "existing": {"color": "#4a5565", "linewidth": 1.7, "linestyle": (0, (3.5, 1.8))},
    "built": {"color": _BLUE, "linewidth": 2, "linestyle": "-"},
    "upgraded": {"color": _PURPLE, "linewidth": 2, "linestyle": "-"},
}
_MARKERS: dict[str, dict[str, Any]] = {
    "idle": {"marker": "o", "markersize": 2, "color": "#a3adba"},
    "upgraded": {"marker": "D", "markersize": 6, "color": _PURPLE, "markeredgecolor": "white"},
    "transit": {"marker": "o", "markersize": 5, "color": "white", "markeredgecolor": _INK},
    "terminal": {"marker": "o", "markersize": 7.5, "color": _INK, "markeredgecolor": "white"},
}
_RAILS = 4.2
_CORE: dict[str, Any] = {"color": "white", "linewidth": 1.4}
_WIDE_FONTS = ("Noto Sans CJK JP", "Microsoft YaHei", "PingFang SC", "WenQuanYi Zen Hei")
_MOST_LABELS = 150
_MANY_UNUSED, _FAINT = 400, {"color": "#e3e7ed", "linewidth": 0.5, "linestyle": "-"}


def draw(result: Result, file_format: str) -> bytes:
    picture = io.BytesIO()
    with matplotlib.rc_context(_style()), warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        metadata = {"Date": None} if file_format == "svg" else None
        figure_of(result).savefig(picture, format=file_format, dpi=150, metadata=metadata)
    # An SVG holds the text itself, and its viewer finds the fonts.
    if file_format == "png" and any("missing from" in str(entry.message) for entry in caught):
        message = "no font here has every letter of the names; an .svg picture keeps them"
        warnings.warn(message, InputWarning, stacklevel=1)
    return picture.getvalue()


def figure_of(result: Result, kind: type[Figure] = Figure) -> Figure:
    scene = Scene.of(result)
    if "candidates" in scene.instance.read_with and len(scene.unused) > _MANY_UNUSED:
        scene = attrs.evolve(scene, unused=[])  # they would bury the map, and tell nothing
    with matplotlib.rc_context(_style()):
        return _figure(scene, result, kind)


def _style() -> Any:
    installed = set(font_manager.get_font_names())
    return {
        "svg.fonttype": "none",
        "svg.hashsalt": "ndpvc",
        "text.parse_math": False,
        "text.usetex": False,
        "font.family": ["sans-serif", *(font for font in _WIDE_FONTS if font in installed)],
    }


def _figure(scene: Scene, result: Result, figure_class: type[Figure]) -> Figure:
    across, down = scene.extent.clip(1e-9)
    scale = min((_WIDTH - 2 * _MARGIN) / across, _HIGHEST / down) if len(scene.points) > 1 else 0
    caption = _caption(scene, result)
    top = 72 + 13 * len(caption)
    height = top + down * scale + 75
    corner = np.array(((_WIDTH - across * scale) / 2, top))
    points = scene.points * scale + corner
    figure = figure_class(figsize=(_WIDTH / 72, height / 72))
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, _WIDTH), ylim=(height, 0))
    axes.set_axis_off()
    title = _printable(scene.instance.name or "Network", 60)
    axes.text(24, 34, title, size=17, weight="bold", color=_INK)
    for row, line in enumerate(caption):
        axes.text(24, 53 + 13 * row, line, size=9.5, color=_MUTED if row else _INK)
    if ground := ground_of(scene.frame, scene.extent):
        window = Rectangle((24, top - 22), _WIDTH - 48, down * scale + 44, transform=axes.transData)
        for lines, colour in ((ground.coasts, "#b5c7d6"), (ground.borders, "#d9d3c7")):
            drawn = LineCollection(
                [line * scale + corner for line in lines], color=colour, linewidth=0.6, zorder=0
            )
            axes.add_collection(drawn, autolim=False).set_clip_path(window)
    _draw_links(axes, scene, lambda link: _curve(link, points, scale, corner))
    active = scene.active
    idle = [node for node in range(len(points)) if node not in active]
    transit, terminals = sorted(active - scene.terminals), sorted(scene.terminals)
    for kind, nodes in (("idle", idle), ("transit", transit), ("terminal", terminals)):
        axes.plot(*points[nodes].T, linestyle="", zorder=4, **_MARKERS[kind])
    named = next(
        (n for n in (terminals + transit + idle, terminals + transit) if len(n) <= _MOST_LABELS),
        terminals[: 10 * _MOST_LABELS],
    )
    _draw_labels(axes, scene, points, [*dict.fromkeys(scene.hubs + named)])
    if legend := scene.legend():
        handles = [*map(_symbol, legend)]
        options: Any = {"frameon": False, "fontsize": 8.5, "handlelength": 2.8}
        axes.legend(handles, legend.values(), loc="lower center", ncols=4, **options)
    return figure


def _caption(scene: Scene, result: Result) -> list[str]:
    decimals = decimals_for(link.price for link in scene.links)
    cost = amount(scene.design.cost(scene.instance), decimals)
    built = counted(sum(link.kind == "built" for link in scene.links), "link")
    headline, detail = standing(result, decimals, scene.purpose)
    facts = f"{headline}{':' * (not headline.endswith('%'))} {detail}"
    if scene.purpose == "design":
        facts = f"Cost {cost}  ·  {built} to build  ·  {facts}"
    unmet = "Required, but not met: " * (result.status in ("unknown", "infeasible"))
    return [facts, *textwrap.wrap(unmet + promise(scene.instance), 125)]


def _curve(link: Link, points: Floats, scale: float, corner: Floats) -> Floats:
    """Points along the link. Unless it has a route, the middle one is halfway."""
    if link.route is not None:
        return link.route * scale + corner
    start, end = points[list(link.ends)]
    share = np.linspace(0, 1, 17 if link.lane else 3)[:, None]
    dx, dy = (end - start) / (np.hypot(*(end - start)) or 1)
    bow = 4 * share * (1 - share) * link.lane * _LANE * np.array((-dy, dx))
    return np.asarray(start + share * (end - start) + bow)


def _draw_links(axes: Axes, scene: Scene, curve_of: Callable[[Link], Floats]) -> None:
    def lines(links: list[Link], style: dict[str, Any]) -> None:
        curves = [*map(curve_of, links)]
        axes.add_collection(LineCollection(curves, **style), autolim=False)

    lines(scene.unused, _LINES["unused"] | (_FAINT if len(scene.unused) > _MANY_UNUSED else {}))
    for kind in ("existing", "built", "upgraded"):
        links = [one for one in scene.links if ("upgraded" if one.upgraded else one.kind) == kind]
        lines([link for link in links if not link.never_fails], _LINES[kind])
        doubled = [link for link in links if link.never_fails]
        lines(doubled, _LINES[kind] | {"linewidth": _RAILS})
        lines(doubled, _CORE)
    curves = [curve_of(link) for link in scene.links if link.upgraded]
    middles = np.array([curve[len(curve) // 2] for curve in curves]).reshape(-1, 2)
    axes.plot(*middles.T, linestyle="", zorder=3, **_MARKERS["upgraded"])


def _draw_labels(axes: Axes, scene: Scene, points: Floats, nodes: list[int]) -> None:
    """Each name goes on the side with the fewest links, and is left out if no side is free."""
    taken = np.hstack((points - 3, points + 3))[sorted(scene.active | set(nodes))]
    shares = np.linspace(0, 1, 30)[:, None]
    ends = (points[list(link.ends)] for link in scene.links)
    ink = np.vstack([np.empty((0, 2)), *(start + shares * (end - start) for start, end in ends)])
    font, hubs = font_manager.FontProperties(size=_FONT), scene.hubs
    backing = {"facecolor": "white", "edgecolor": "none", "alpha": 0.75, "pad": 0.4}
    for node in nodes:
        name = _printable(scene.instance.nodes[node].id, 48)
        width = text_to_path.get_text_width_height_descent(name, font, ismath=False)[0]
        half, free = np.array((width / 2 + 1, 0.6 * _FONT)), []
        for side in ((1, 0), (-1, 0), (0, -1), (0, 1), (1, -1), (-1, -1), (1, 1), (-1, 1)):
            centre = points[node] + side * (half + (3.5 if all(side) else 5))
            low, top = centre - half, centre + half
            hidden = ((low < taken[:, 2:]) & (top > taken[:, :2])).all(axis=1).any()
            if not hidden and low[0] > 0 and top[0] < _WIDTH:
                free.append((int(((low < ink) & (ink < top)).all(axis=1).sum()), centre))
        if not free and node in hubs:
            free.append((0, points[node] - (0, half[1] + 5)))
        if free:
            x, y = centre = min(free, key=lambda option: option[0])[1]
            taken = np.vstack((taken, [*(centre - half), *(centre + half)]))
            axes.text(x, y, name, size=_FONT, color=_INK, ha="center", va="center", bbox=backing)


def _symbol(key: str) -> Any:
    if key in ("terminal", "transit"):
        return Line2D([], [], linestyle="", **_MARKERS[key])
    if key not in ("upgraded", "reliable"):
        return Line2D([], [], **_LINES[key])
    rails: Any = dict(_LINES.get(key, _LINES["built"]), linewidth=_RAILS, solid_capstyle="butt")
    badge = Line2D([], [], linestyle="", **_MARKERS.get(key, {}))
    return Line2D([], [], **rails), Line2D([], [], **_CORE), badge


def _printable(text: str, longest: int) -> str:
    """On one line, and without the characters that XML cannot hold."""
    plain = re.sub("[\0-\x1f\x7f-\x9f\ufffe\uffff]", " ", text)
    return plain if len(plain) <= longest else f"{plain[: longest - 1]}…"
