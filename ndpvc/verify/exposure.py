"""How long each demand's path is in a design: normally, and after the worst failures."""

import math
from collections.abc import Sequence
from contextlib import suppress

import attrs

from ..model.design import Failed
from ..model.parts import Need, widened
from .built import BuiltNetwork, Limits
from .effort import LateError, TooHardError
from .survival import Fan, as_failed, group_by_source

_LEAST_SHARE = 2000


@attrs.frozen
class Exposure:
    """How long a demand's way is, normally and at worst. None stands for no path at all.

    Attributes:
        need: A demand with its limits resolved.
        hops: The fewest with nothing failed.
        worst_hops: The fewest after the worst failures that the demand must survive.
        worst_failure: Those failures.
        exact: False if the search for worse ones took too long.
        length: The least length with nothing failed, where the instance limits a length.
        worst_length: The least length after the failures that are worst for it.
        worst_length_failure: Those failures.
    """

    need: Need
    hops: int | None
    worst_hops: int | None
    worst_failure: Failed | None
    exact: bool = True
    length: float | None = None
    worst_length: float | None = None
    worst_length_failure: Failed | None = None


def find_exposures(
    network: BuiltNetwork, needs: Sequence[Need], searches: float
) -> tuple[Exposure, ...]:
    """Each demand may take its share of the `searches`, and what those before it left.

    All get their usual hops first. If time runs out before that, the rest are left out.
    """
    found: dict[Need, Exposure] = {}
    effort, fans, done = network.effort, group_by_source(needs), 0
    with suppress(LateError):
        for fanned in fans:
            fan = Fan(network, fanned, reach=math.inf)
            for need in fanned:
                hops = fan.hops(need, frozenset())
                length = fan.length(need, frozenset())
                found[need] = Exposure(need, hops, hops, None, hops is None, length, length)
        for fanned in fans:
            fan = Fan(network, fanned, reach=math.inf)
            for need in fanned:
                effort.tell(done, len(needs))
                effort.searches_left = share = max(searches / (len(needs) - done), _LEAST_SHARE)
                effort.spend(0)
                found[need], done = _at_worst(network, fan, found[need]), done + 1
                if share < math.inf:
                    searches -= share - effort.searches_left
    return tuple(found[need] for need in needs if need in found)


def _at_worst(network: BuiltNetwork, fan: Fan, known: Exposure) -> Exposure:
    need, budget = known.need, network.budget(known.need)
    with suppress(TooHardError):
        while known.worst_hops and (
            failed := fan.breaking_set(need, budget, Limits(known.worst_hops, math.inf))
        ):
            hops = fan.hops(need, failed)
            known = attrs.evolve(known, worst_hops=hops, worst_failure=as_failed(failed))
        while known.worst_length is not None and (
            failed := fan.breaking_set(need, budget, Limits(math.inf, widened(known.worst_length)))
        ):
            length = fan.length(need, failed)
            known = attrs.evolve(known, worst_length=length, worst_length_failure=as_failed(failed))
        return attrs.evolve(known, exact=True)
    return known
