"""A study's finished runs, for `ndpvc.read_study`."""

import warnings
from collections.abc import Sequence

from ndpvc import InputWarning

from .plan import Plan
from .results import Results
from .store import open_store


def run_rows(path: str, quick: bool) -> list[Sequence[object]]:
    """The first has the titles. What a report would say beside its tables is a warning here."""
    plan = Plan(path, quick)
    with open_store(plan.store_path, create=False) as store:
        results = Results(plan, store)
    contradictions = (f"contradiction on {text}" for text in results.contradictions())
    for note in (*contradictions, *results.notes()):
        warnings.warn(note, InputWarning, stacklevel=3)
    return [results.columns, *([*map(row.get, results.columns)] for row in results.rows)]
