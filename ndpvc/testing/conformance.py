"""The contract of each kind of strategy, checked against brute force."""

import warnings
from collections.abc import Callable

from ..compose.catalog import Catalog, Entry
from ..compose.discovery import Plugin, call_hooks
from ..errors import InputError, PluginError, SolveWarning
from ..hookspecs import Strategy
from . import bound_checks, cut_checks, decision_checks, design_checks, whole_solves
from .trials import ConformanceError, Subject, Trial

# For each kind: its check on a small instance, and a job on a large one that has to end on time.
_CHECKS: dict[str, tuple[Callable[[Subject, Trial], None], Callable[[Trial], None] | None]] = {
    "formulation": (whole_solves.solves_right, None),
    "constraint": (decision_checks.check_constraint, None),
    "reduction": (decision_checks.check_reduction, decision_checks.reduce_once),
    "separator": (cut_checks.check_separator, cut_checks.separate_once),
    "strengthener": (cut_checks.check_strengthener, cut_checks.strengthen_once),
    "heuristic": (design_checks.check_heuristic, design_checks.search_once),
    "bound": (bound_checks.check_bound, bound_checks.prove_once),
    "checker": (design_checks.check_checker, design_checks.check_once),
    "branching_rule": (decision_checks.check_branching_rule, decision_checks.choose_once),
    "tree": (whole_solves.check_tree, design_checks.search_tree_once),
    "observer": (design_checks.check_observer, None),
}


def check_strategy(
    strategy: str | type[Strategy], /, *, instances: int = 12, **options: object
) -> int:
    """Raises `ConformanceError` if a strategy breaks its contract. Returns the number of trials.

    Args:
        strategy: A class, or the name of an installed strategy.
        instances: How many to try of each problem that it accepts.
        **options: The values of its options.
    """
    catalog = Catalog()
    entry = catalog.strategy(strategy) if isinstance(strategy, str) else Entry.of(strategy)
    return _check(Subject(entry, options, catalog, instances))


def check_plugin(module: object) -> list[str]:
    """Checks a plugin's hooks, and its strategies with default options. Returns their names.

    Args:
        module: The plugin's imported module.
    """
    plugin = Plugin("under-test", "", "", call_hooks(module))
    own = Catalog([plugin])
    if plugin.fault:
        raise ConformanceError(plugin.fault)
    catalog = Catalog()
    catalog.strategies = own.strategies | {
        name: entry for name, entry in catalog.strategies.items() if name not in own.strategies
    }
    for entry in own.strategies.values():
        _check(Subject(entry, {}, catalog, 12))
    return list(own.strategies)


def _check(subject: Subject) -> int:
    on_small, on_large = _CHECKS[subject.entry.kind]
    count, instance = 0, None
    # Its solves compose more helpers than an instance needs, and those that stay idle are no news.
    with warnings.catch_warnings(action="ignore", category=SolveWarning):
        try:
            if on_large is not None:
                subject.require_punctual(on_large)
            for trial in subject.trials():
                count = trial.number = count + 1
                instance = trial.network.instance
                on_small(subject, trial)
        except (ConformanceError, InputError, PluginError):
            raise
        except Exception as error:
            fault = f"{subject.entry.strategy.name} raised {type(error).__name__}: {error}"
            raise ConformanceError(fault, instance) from error
    return count
