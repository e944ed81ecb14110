"""Drops the demands that others imply."""

from ..model.instance import Instance
from ..model.parts import Need


def unimplied(instance: Instance) -> tuple[Need, ...]:
    """With no hop limit, being connected after a failure carries over from a–b and b–c to a–c.

    So a spanning forest of those demands, taken by falling k, implies the rest. That does not hold
    where nodes fail, since a–b and b–c need not survive the failure of b.
    """
    if "nodes" in instance.failures:
        return instance.needs
    longest = len(instance.nodes) - 1
    unlimited = [need for need in instance.needs if (need.hops or longest) >= longest]
    groups: dict[str, set[str]] = {}
    implied = set()
    for need in sorted(unlimited, key=lambda need: -need.k):
        ends = (groups.setdefault(end, {end}) for end in (need.source, need.target))
        smaller, larger = sorted(ends, key=len)
        if smaller is larger:
            implied.add(need)
        else:
            larger |= smaller
            groups |= dict.fromkeys(smaller, larger)
    return tuple(need for need in instance.needs if need not in implied)
