"""The heuristic of Botton, Fortz, Gouveia and Poss (2013), Section 3.3."""

import math
from collections.abc import Iterator

import attrs

import ndpvc
from ndpvc.graph import Mask
from ndpvc.plugin import Heuristic, SearchState, option


@attrs.define
class FixAndBranch(Heuristic):
    """Solves the problem on the edges that the root's LP uses. Those may hold no design."""

    name = "fix-and-branch"

    solver: str = option("default", "the configuration that solves the smaller problem")
    time_limit: float = option(math.inf, "seconds for that solve", least=0)

    def setup(self) -> None:
        self._done = False

    def is_due(self, state: SearchState) -> bool:
        return state.phase == "node" and not self._done

    def search(self, state: SearchState) -> Iterator[Mask]:
        self._done = True
        if state.point is None:
            return
        network = self.run.network
        result = ndpvc.solve(
            network.part(network.demands, state.point.x > 1e-6, network.fixed),
            self.solver,
            # Half of a time limit is kept for the search that this is meant to help.
            time_limit=min(self.time_limit, self.run.deadline.remaining / 2),
            deadline=self.run.deadline,
        )
        if result.design is not None:
            yield network.mask(map(int, result.design.edges))
