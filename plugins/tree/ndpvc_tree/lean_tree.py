"""Branch and cut in C++, for models whose variables are binary."""

import math
from collections.abc import Iterator

import attrs
import numpy as np

from ndpvc.plugin import PATH_KEYS, Tree, TreeTask, option

from ._search import search_tree
from .columns import Columns
from .edge_count import Clique, clique_of, edge_count_rows
from .families import OwnFamilies
from .host import Host

# The search may give up after so many LPs that its simplex method could not solve.
_FAILED_LPS = 200
_DIVE = 0.08
_NO_SEARCH = dict.fromkeys(("root_nodes", "tree_nodes", "polish_nodes"), 0)


@attrs.define
class LeanTree(Tree):
    """Branch and cut in C++, on a small LP of its own. docs/methods.md has the arguments."""

    name = "lean-tree"
    path_keys = PATH_KEYS
    built_in = ("cut-search", "failure-search", "minimal-cut")
    serves = ("strengthener", "constraint", "reduction", "branching_rule")
    takes_variables = True

    pool: bool = option(True, "test the known cuts before searching for new ones")
    zero_half: bool = option(True, "add zero-half cuts")
    degree_branching: bool = option(True, "branch on terminals' degrees and the edge count too")
    propagation: bool = option(True, "fix the edges that no demand can reach cheaply enough")
    reliability: int = option(2, "trials of a branch before its record is trusted", least=0)
    edge_count: bool = option(True, "add rows on the fewest edges that a design can have")
    most_edges: float = option(400, "leave it to SCIP if the first design buys more", least=0)
    others_depth: float = option(
        math.inf, "deepest node at which the formulation's other families are separated", least=-1
    )
    dive: float | None = option(
        None, f"share of a wide gap after which a dive ends; {_DIVE} if not given", least=0
    )

    def fits(self, task: TreeTask) -> bool:
        """The dense core of the LP grows with the design: for a large one, SCIP is faster."""
        network = self.run.network
        terminals = {end for demand in network.demands for end in (demand.source, demand.target)}
        size = len(terminals) if task.start is None else (task.start & ~task.fixed).sum()
        if size > self.most_edges:
            task.gave_up = (
                f"a design buys about {size} edges, and most_edges is {self.most_edges:g}"
            )
        if not all(v.integer and {v.lower, v.upper} <= {0, 1} for v in task.variables):
            task.gave_up = "the model has other variables beside the edges that are not binary"
        return task.gave_up is None

    def ignored(self, task: TreeTask) -> Iterator[str]:
        yield from ("loop.tree_rounds", "loop.probing")
        if not task.has_other_separators:
            yield from ("loop.quick_exit", "loop.every_separator")
        if "cut-search" in task.built_in:
            yield "minimal-cut.memory"  # its version ranks the edges by their reduced costs
        if "cut-search" not in task.built_in or not task.has_other_separators:
            yield f"{self.name}.others_depth"
        if not task.can_prune or self._roams():
            yield f"{self.name}.propagation"

    def _roams(self) -> bool:
        """Whether a demand has no limit, and free edges or other demands' take it anywhere."""
        network = self.run.network
        longest = network.node_count - 1
        free = sum(d.hops >= longest and d.max_length == math.inf for d in network.demands)
        return free > 0 and 2 * (free + network.fixed.sum()) > network.node_count

    def search(self, task: TreeTask) -> bool:
        network = self.run.network
        own = OwnFamilies(task.families, self.run, task.built_in)
        columns = Columns(task, network)
        host = Host(
            task,
            columns,
            network.reliable,
            own.families,
            self.others_depth if "cut-search" in task.built_in else math.inf,
        )
        clique = clique_of(network, self.run.deadline) if self.edge_count else Clique([])
        settings = {
            **task.loop,
            **task.built_in.get("cut-search", _NO_SEARCH),
            **task.built_in.get("failure-search", {}),
            **attrs.asdict(self),
            **host.settings(),
            "minimal_cuts": "minimal-cut" in task.built_in,
            "propagation": self.propagation and task.can_prune and not self._roams(),
            "dive": _DIVE if self.dive is None else self.dive,
            "priorities": columns.priorities,
            "clique": Clique([]) if clique.is_most(network) else clique,
            "linked": columns.linked,
            "best_effort": network.instance.best_effort,
            "failed_lps": _FAILED_LPS,
            "threads": self.run.threads,
            "seed": self.run.seed % 2**30,
        }
        counts = edge_count_rows(network, clique)
        complete, bound, nodes, tallies = search_tree(
            columns.graph,
            columns.spread(task.costs),
            host.fixed,
            host.usable,
            own.rows,
            [*map(columns.spread, own.factors)],
            [*columns.rows([*task.rows, *counts]), *columns.own_rows()],
            [demand.longest_trip for demand in network.demands],
            task.whole_costs,
            settings,
            host,
            task.deadline,
            columns.failures(network.failure_rows) if own.has_failures else [],
        )
        if host.ruled_out is not None:
            task.ruled_out = np.isinf(columns.prices(np.where(host.ruled_out, np.inf, 0)))[
                : network.edge_count
            ]
        task.failed_lps, gave_up, _ = tallies.pop("failed-lp")
        if gave_up:
            task.gave_up = f"it could not solve {task.failed_lps} LPs in {nodes} nodes"
        for name, tally in tallies.items():
            if tally[0]:
                task.count(name, *tally)
        task.report(bound, nodes, 0.0, True, np.empty(0))
        return complete
