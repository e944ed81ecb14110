"""What `Result.plot`, `Result.plot_bounds` and the routes of `Result.to_pandas` return."""

import io
from collections.abc import Iterator, Sequence

import numpy as np
from matplotlib.figure import Figure

import ndpvc
from ndpvc.plugin import Cell

from .report.picture import figure_of
from .routes.tables import RouteTable


class ShownFigure(Figure):
    """A notebook shows it even if pyplot has not been imported."""

    def _repr_png_(self) -> bytes:
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=100)
        return picture.getvalue()


def plot(result: ndpvc.Result) -> Figure:
    return figure_of(result, ShownFigure)


def plot_bounds(result: ndpvc.Result) -> Figure:
    figure = ShownFigure(figsize=(7, 4), layout="constrained")
    axes = figure.subplots()
    seconds, costs, bounds = np.array(result.history, np.float64).reshape(-1, 3).T
    axes.step(seconds, costs, ".-", where="post", color="#1560bd", label="best design")
    axes.step(seconds, bounds, ".--", where="post", color="#b4500f", label="lower bound")
    axes.set(xlabel="seconds", ylabel="cost", xlim=(0, None))
    gap = "" if result.gap is None else f", with a gap of {100 * result.gap:.2f} %"
    axes.set_title(f"The solve ended as {result.status}{gap}", fontsize=11)
    axes.legend(frameon=False)
    return figure


def route_rows(result: ndpvc.Result) -> Iterator[Sequence[Cell]]:
    routings = [*ndpvc.routes(result.instance, result.design)]
    return RouteTable(result.instance, routings, complete=True).rows()
