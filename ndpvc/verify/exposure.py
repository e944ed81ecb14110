"""How long each demand's path is in a design: normally, and after the worst failures."""

import math
from collections.abc import Sequence

import attrs

from ..model.design import Failed
from ..model.parts import Need
from .built import BuiltNetwork, TooHardError
from .survival import Fan, as_failed, group_by_source

_LEAST_SHARE = 2000


@attrs.frozen
class Exposure:
    """A number of hops is None where there is no path at all.

    `worst_failure` is a set of failures, among those that the demand must survive, that forces
    `worst_hops`. If the search for a worse one took too long, `exact` is False.
    """

    need: Need
    hops: int | None
    worst_hops: int | None
    worst_failure: Failed | None
    exact: bool = True


def find_exposures(
    network: BuiltNetwork, needs: Sequence[Need], searches: float
) -> tuple[Exposure, ...]:
    """Each demand may take its share of the `searches`, and what those before it left."""
    found: dict[Need, Exposure] = {}
    for fanned in group_by_source(needs):
        fan = Fan(network, fanned, reach=math.inf)
        for need in fanned:
            network.searches_left = share = max(searches / (len(needs) - len(found)), _LEAST_SHARE)
            found[need] = _exposure(network, fan, need)
            if share < math.inf:
                searches -= share - network.searches_left
    return tuple(found[need] for need in needs)


def _exposure(network: BuiltNetwork, fan: Fan, need: Need) -> Exposure:
    hops = fan.hops(need, frozenset())
    known, budget = Exposure(need, hops, hops, None), network.budget(need)
    try:
        while known.worst_hops and (
            failed := fan.breaking_set(attrs.evolve(need, backup_hops=known.worst_hops), budget)
        ):
            known = Exposure(need, hops, fan.hops(need, failed), as_failed(failed))
    except TooHardError:
        return attrs.evolve(known, exact=False)
    return known
