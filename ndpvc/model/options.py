"""The problem options, which replace what an input says."""

import re
import warnings
from collections.abc import Iterator, Mapping
from typing import Any

import attrs

from ..errors import InputError, InputWarning, located, show
from . import checks
from .distances import fewest_hops
from .instance import REQUIREMENT_CHECKS, Instance
from .pairs import samples
from .parts import LENGTH_KEYS, LIMIT_CHECKS, Demand

_NO_EFFECT = {
    "ndpvc": ("resilience", "protection_hops"),
    "ndpvc-per": ("k", "protection_hops"),
    "hsndp": ("resilience", "backup_hops"),
}


def flag_of(key: str) -> str:
    return "-k" if key == "k" else f"--{key.replace('_', '-')}"


def with_options(instance: Instance, **options: Any) -> Instance:
    """The instance with other requirements, which replace its demands' and nodes' own values too.

    Args:
        instance: The network with its demands and requirements.
        **options: Any of `problem`, `k`, `hops`, `backup_hops`, `protection_hops`, `max_length`,
            `backup_max_length`, `best_effort`, `resilience`, `failures` and `max_degree`, as `read`
            takes them.
    """
    known = checks.keys(options, REQUIREMENT_CHECKS)
    given = {key: value for key, value in known.items() if value is not None}
    origins = {key: f"{flag_of(key)} {value}" for key, value in given.items()}
    values: dict[str, Any] = {}
    extra_hops: dict[str, int] = {}
    for key, value in given.items():
        with located(flag_of(key)):
            if key == "hops" and isinstance(value, str):
                value = _parse_hops(value, instance)
            elif key == "failures" and isinstance(value, str):
                value = [kind.strip().replace("-", "_") for kind in value.split(",")]
            elif key in LENGTH_KEYS and isinstance(value, str):
                value = _parse_length(value)
            elif key in ("backup_hops", "protection_hops") and isinstance(value, str):
                relative, value = _parse_backup_hops(value)
                if relative:
                    extra_hops[key] = value
                    continue
            values[key] = REQUIREMENT_CHECKS[key](value)
    if values:
        cleared = dict.fromkeys(values.keys() & LIMIT_CHECKS.keys())
        demands = instance.demands
        if any(demand.has_limits for demand in samples(demands)):
            demands = tuple(_without(demand, cleared) for demand in demands)
        instance = attrs.evolve(instance, **values, demands=demands)
    if "max_degree" in values:
        instance = with_own_degrees(instance, {})
    for key, extra in extra_hops.items():
        instance = _with_extra_hops(instance, key, extra)
    for message in _without_effect(instance, given):
        warnings.warn(message, InputWarning, stacklevel=1)
    instance.check_requirements(origins)
    for message in _unprotected(instance):
        warnings.warn(message, InputWarning, stacklevel=1)
    return instance.with_plain_lengths()


def _without_effect(instance: Instance, given: Mapping[str, Any]) -> Iterator[str]:
    idle = f"has no effect on the problem {instance.problem}"
    for key in filter(given.__contains__, _NO_EFFECT[instance.problem]):
        yield f"{flag_of(key)} {idle}"
    protects = instance.protection_hops or any(d.protection_hops for d in samples(instance.demands))
    if protects and instance.problem != "hsndp" and "protection_hops" not in given:
        yield f"protection_hops {idle}"


def _unprotected(instance: Instance) -> Iterator[str]:
    """The failures that a user may take for granted, and that the instance does not ask for."""
    grouped = sum(1 for edge in instance.edges if edge.risk_groups)
    if "risk_groups" in instance.failures and not grouped:
        yield "risk groups are to fail, but no edge has any, so this asks for no protection"
    if instance.problem != "ndpvc-per" and all(
        (d.k or instance.k) == 1 for d in samples(instance.demands)
    ):
        return
    asked = ",".join(instance.failing)
    if grouped and "risk_groups" not in instance.failures:
        advice = (
            f"--failures {asked},risk_groups protects against that"
            if instance.problem != "ndpvc-per"
            else "the problem ndpvc-per cannot protect against that"
        )
        yield (
            f"{grouped} of the links are in risk groups, but the design need not survive the "
            f"failure of a whole group; {advice}"
        )
    if "edges" not in instance.failing:
        yield (
            f"with the failures {asked}, the design need not survive the failure of a single "
            f"link; --failures edges,{asked} protects against that too"
        )


def with_own_degrees(instance: Instance, limits: Mapping[str, int | None]) -> Instance:
    """The instance in which the nodes have these values of `max_degree`, and the others none."""
    nodes = tuple(attrs.evolve(node, max_degree=limits.get(node.id)) for node in instance.nodes)
    return attrs.evolve(instance, nodes=nodes)


def _parse_hops(text: str, instance: Instance) -> int:
    if match := re.fullmatch(r"\s*min\s*(?:\+\s*([0-9]{1,18})\s*)?", text, re.IGNORECASE):
        return fewest_hops(instance.edges, instance.demands) + int(match[1] or 0)
    if re.fullmatch(r"\s*-?[0-9]{1,300}\s*", text):
        return int(text)
    raise InputError(f"expected a number, min or min+N, found {show(text)}")


def _parse_backup_hops(text: str) -> tuple[bool, int]:
    if match := re.fullmatch(r"\s*(\+?)\s*([0-9]{1,300})\s*", text):
        return bool(match[1]), int(match[2])
    raise InputError(f"expected a number, or +N for N more than the hops, found {show(text)}")


def _parse_length(text: str) -> float | str:
    """Text that is no number is left to the check, which knows the multiples."""
    plain = re.fullmatch(r"\s*-?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+]?[0-9]+)?\s*", text)
    return text if not plain else int(text) if text.isdigit() and len(text) < 16 else float(text)


def _without(demand: Demand, cleared: dict[str, Any]) -> Demand:
    has_any = any(getattr(demand, key) is not None for key in cleared)
    return attrs.evolve(demand, **cleared) if has_any else demand


def _with_extra_hops(instance: Instance, key: str, extra: int) -> Instance:
    """Each demand's second limit counts from its own hop limit. No limit stays no limit."""
    top = instance.hops or instance.backup_hops
    demands = []
    for demand in instance.demands:
        hops, _ = instance.hop_limits(demand)
        if hops and (demand.hops or demand.backup_hops or getattr(demand, key)):
            own: dict[str, Any] = {"hops": hops, key: hops + extra}
            demand = attrs.evolve(demand, **own)
        demands.append(demand)
    if top is None and demands and not any(demand.hops for demand in demands):
        cause = f"+{extra} counts from the hop limit, and there is none; give --hops too"
        raise InputError(cause, where=flag_of(key))
    limits: dict[str, Any] = {"hops": top, key: top and checks.count(top + extra)}
    return attrs.evolve(instance, **limits, demands=tuple(demands))
