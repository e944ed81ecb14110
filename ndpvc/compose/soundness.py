"""Refuses a composition that could accept a design that it should not."""

from collections.abc import Iterable
from typing import cast

from ..contract.cuts import Exactness, Family
from ..errors import InputError, show
from ..hookspecs import Separator
from .catalog import Catalog
from .composition import Composition


def check_sound(
    composition: Composition, families: Iterable[Family], catalog: Catalog, needed: Exactness
) -> None:
    """Every required family needs a separator that is exact enough, or for designs a checker."""
    if needed is Exactness.AT_INTEGER_POINTS and composition.of_kind("checker"):
        return
    separators = [cast(Separator, part.strategy) for part in composition.of_kind("separator")]
    for family in families:
        if family.required and not any(_settles(s, family, needed) for s in separators):
            where = "" if needed is Exactness.AT_INTEGER_POINTS else " at fractional points"
            risk = "the LP bound would be too low" if where else "it could accept an invalid design"
            raise InputError(
                f"it has no exact separator{where} for the family {type(family).__name__}, "
                f"so {risk}.{_remedy(family, composition.problem, catalog, needed)}",
                where=f"the configuration {composition.name}",
            )


def _settles(separator: Separator, family: Family, needed: Exactness) -> bool:
    return separator.accepts(family) and separator.exactness(family) >= needed


def _remedy(family: Family, problem: str, catalog: Catalog, needed: Exactness) -> str:
    fitting = {n: e for n, e in catalog.strategies.items() if problem in e.strategy.problems}
    names = []
    for name, entry in fitting.items():
        try:
            strategy = entry.strategy()
            if isinstance(strategy, Separator) and _settles(strategy, family, needed):
                names.append(name)
        except Exception:  # a strategy that cannot be asked is not one to recommend
            continue
    if needed is Exactness.AT_INTEGER_POINTS:
        names += [name for name, entry in fitting.items() if entry.kind == "checker"]
    if not names:
        return f" No installed plugin has one.{catalog.absent()}"
    return f" Add {' or '.join(map(show, names))}, as with --set add={names[0]}"
