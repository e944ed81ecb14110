"""Demands that can share no open edge are separate problems."""

import math
from collections import defaultdict

import attrs
import numpy as np

from ndpvc import Instance
from ndpvc.graph import Components, Indices, Mask
from ndpvc.plugin import PATH_KEYS, Bound, BoundTask, Fixing, Remaining, option

from .pieces import Piece, Solved, solve_all, unfit
from .reaches import reaches

# A part gets so many estimated seconds at first, and then so many times as much in each round.
_FIRST_EFFORT, _GROWTH = 1.0, 4.0


@attrs.define
class IndependentParts(Bound):
    """Solves each independent part alone, and leaves only the last open one to the search.

    A search of them all at once would try every combination of their branches.
    """

    name = "independent-parts"
    path_keys = PATH_KEYS

    least_edges: float = option(
        30, "parts in which the first design buys fewer edges are solved together", least=0
    )
    solver: str = option("default", "the configuration that solves a part")

    def refusal(self, instance: Instance) -> str | None:
        return unfit(self.solver, instance, must_prove=True)

    def prove(self, task: BoundTask) -> None:
        network, best = self.run.network, task.best_design()
        if task.has_constraints:
            return task.remark("a constraint can tie the parts together")
        bought = ~network.fixed if best is None else best & ~network.fixed
        if bought.sum() < 2 * self.least_edges:
            return task.remark("the network is too small to split")
        left = task.remaining()
        if network.instance.best_effort and (network.useful & ~left.usable).any():
            return task.remark("with edges ruled out, a part would be excused from more failures")
        if len(pieces := self._pieces(task, left, bought)) < 2:
            return task.remark("nearly all demands hang together")
        task.remark(f"{len(pieces)} parts")
        self._solve(task, left, pieces)

    def _pieces(self, task: BoundTask, left: Remaining, bought: Mask) -> list[Piece]:
        """The smallest first."""
        network, usable = self.run.network, left.usable.copy()
        for edge, upgrade in network.upgrade_of.items():
            usable[upgrade] &= network.fixed[edge] or not left.fixed[edge]
        pieces: list[Piece] = []
        members: list[int] = []
        reached: list[Indices] = []
        groups = self._groups(usable, left.fixed)
        groups.sort(key=lambda group: bought[group[1]].sum())
        for number, (demands, edges) in enumerate(groups, 1):
            members += demands
            reached.append(edges)
            size = sum(bought[some].sum() for some in reached)
            if size >= self.least_edges or number >= len(groups) - 1:
                edges = np.unique(np.concatenate(reached))
                given, own = edges[left.fixed[edges]], edges[~left.fixed[edges]]
                asked = [network.demands[index] for index in members]
                pieces.append(Piece(asked, own, task.costs[own], given, _FIRST_EFFORT))
                members, reached = [], []
        return pieces if sum(bought[p.edges].sum() for p in pieces[:-1]) >= self.least_edges else []

    def _groups(self, usable: Mask, fixed: Mask) -> list[tuple[list[int], Indices]]:
        """The demands of each part, and all edges within their reach. Empty if one reaches most."""
        owner, joined = np.full(len(usable), -1), Components[int]()
        most, seen = 0.8 * (usable & ~fixed).sum(), []
        for index, edges in enumerate(reaches(self.run, usable)):
            if len(own := edges[~fixed[edges]]) > most:
                return []
            for other in set(owner[own].tolist()) - {-1}:
                joined.merge(other, index)
            seen.append(edges[(owner[edges] < 0) | fixed[edges]])
            owner[own] = index
        groups = defaultdict(list)
        for index in range(len(seen)):
            groups[joined.find(index)].append(index)
        return [(some, np.concatenate([seen[i] for i in some])) for some in groups.values()]

    def _solve(self, task: BoundTask, left: Remaining, pieces: list[Piece]) -> None:
        network, paid = self.run.network, task.costs[left.fixed].tolist()
        answers: dict[int, Solved] = {}
        pending = [*range(len(pieces))]
        while len(pending) > 1:
            # The largest may be nearly all of the network. It waits, unless another is hard too.
            asked = pending if answers else pending[:-1]
            solved = solve_all(self.run, self.solver, (pieces[number] for number in asked))
            for number, answer in zip(asked, solved, strict=True):
                answers[number] = answer
                pieces[number] = attrs.evolve(answer.piece, effort=_GROWTH * answer.piece.effort)
                bound = math.fsum([*paid, *(known.bound for known in answers.values())])
                task.report(bound, answer.effort / self.run.threads)
            pending = [n for n in pending if n not in answers or answers[n].was_cut_short]
            self._offer(task, left, [answers.get(number) for number in range(len(pieces))], pieces)
        for answer in answers.values():
            if answer.proven and answer.bought is not None:
                design = network.tidy(network.mask(answer.bought) | left.fixed)
                edges = answer.piece.edges
                task.fix(Fixing(keep=edges[design[edges]], drop=edges[~design[edges]]))

    def _offer(
        self, task: BoundTask, left: Remaining, answers: list[Solved | None], pieces: list[Piece]
    ) -> None:
        """The parts' designs, and the best one so far where a part has none."""
        design, best = left.fixed.copy(), task.best_design()
        for piece, answer in zip(pieces, answers, strict=True):
            if answer is not None and answer.bought is not None:
                design[answer.bought] = True
            elif best is not None:
                design[piece.edges] = best[piece.edges]
        # The best design may have edges that have been ruled out.
        if self.run.network.requirement().first_unserved(design, self.run.deadline) is None:
            task.offer(design)
