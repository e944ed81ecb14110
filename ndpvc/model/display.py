"""Figures as text, and the tables that a notebook shows. Users' names stay text."""

from collections.abc import Iterable, Mapping
from html import escape


def as_html(title: str, facts: Mapping[str, object]) -> str:
    """A table of the facts that are not None."""
    cell = 'style="text-align: left"'
    rows = (
        f"<tr><th {cell}>{escape(name)}</th><td {cell}>{escape(_text(value))}</td></tr>"
        for name, value in facts.items()
        if value is not None
    )
    return f"<table><caption {cell}><b>{escape(title)}</b></caption>{''.join(rows)}</table>"


def percent(gap: float | None) -> str:
    return "-" if gap is None else f"{100 * gap:.2f} %"


def span(values: Iterable[float | None]) -> str | None:
    """The least and the most of some limits, or None if there is no limit at all."""
    distinct = set(values)
    if not (limits := sorted(value for value in distinct if value is not None)):
        return None
    ends = dict.fromkeys(map(_text, (limits[0], limits[-1])))
    return " to ".join(ends) + (", or none" if None in distinct else "")


def _text(value: object) -> str:
    return f"{value:,.12g}" if isinstance(value, int | float) else str(value)
