"""Looks for failures that a demand does not survive.

A set of failures that misses a demand's current path leaves that path standing. So it is enough to
fail, in turn, each thing that the path depends on, and to go on from the next path.
"""

import math
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache

from ..model.design import Failed, Witness
from ..model.instance import FAILURE_KINDS
from ..model.parts import Need
from .built import BuiltNetwork, Hazard, Tree, path_to

Scenario = frozenset[Hazard]


def find_witness(network: BuiltNetwork, needs: Iterable[Need]) -> Witness | None:
    """A demand that is too far as it is, or else one that some failures break."""
    by_source = defaultdict(list)
    for need in needs:
        by_source[need.source].append(need)
    for check in (_Fan.too_far, _Fan.broken):
        for source, fanned in by_source.items():
            fan = _Fan(network, source, fanned)
            for need in fanned:
                if witness := check(fan, need):
                    return witness
    return None


class _Fan:
    """The demands of one source, which share their searches."""

    def __init__(self, network: BuiltNetwork, source: str, needs: list[Need]) -> None:
        targets = [need.target for need in needs]
        reach = max(need.backup_hops or math.inf for need in needs)

        @lru_cache(maxsize=4096)
        def tree(failed: Scenario) -> Tree:
            return network.explore(source, targets, reach, failed)

        self._network = network
        self._tree = tree

    def too_far(self, need: Need) -> Witness | None:
        if path_to(self._tree(frozenset()), need.target, need.hops or math.inf):
            return None
        return Witness(need.source, need.target, need.hops, "too-far")

    def broken(self, need: Need) -> Witness | None:
        ends = frozenset({Hazard("nodes", need.source), Hazard("nodes", need.target)})
        # Each entry is what has failed, and what is left to other branches or cannot fail at all.
        pending: list[tuple[Scenario, Scenario]] = [(frozenset(), ends)]
        while pending:
            failed, spared = pending.pop()
            path = self._path(need, failed)
            if path is None:
                return self._witness(need, failed)
            more = need.k - 1 - len(failed)
            if more == 0 or (more > 1 and self._outlasts(need, failed, spared, more)):
                continue
            threats = self._threats(path, spared)
            for index, hazard in enumerate(threats):
                pending.append((failed | {hazard}, spared.union(threats[:index])))
        return None

    def _path(self, need: Need, failed: Scenario) -> list[str] | None:
        return path_to(self._tree(failed), need.target, need.backup_hops or math.inf)

    def _threats(self, path: list[str], spared: Scenario) -> list[Hazard]:
        hazards_to = self._network.hazards_to
        return list({h: None for edge in path for h in hazards_to[edge] if h not in spared})

    def _outlasts(self, need: Need, failed: Scenario, spared: Scenario, more: int) -> bool:
        """Whether there are `more` + 1 paths of which no failure hits two."""
        for _ in range(more + 1):
            if (path := self._path(need, failed)) is None:
                return False
            if not (threats := self._threats(path, spared)):
                break
            failed = failed.union(threats)
        return True

    def _witness(self, need: Need, failed: Scenario) -> Witness:
        for hazard in sorted(failed):
            if self._path(need, failed - {hazard}) is None:
                failed -= {hazard}
        names = (tuple(sorted(h.name for h in failed if h.kind == kind)) for kind in FAILURE_KINDS)
        return Witness(need.source, need.target, need.backup_hops, "failure", Failed(*names))
