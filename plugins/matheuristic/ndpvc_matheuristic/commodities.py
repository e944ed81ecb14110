"""Choose_Commodities: Section 3 of Gouveia, Joyce-Moniz and Leitner (2018)."""

from collections import defaultdict

from ndpvc.plugin import LinearModel, MipSolver, Run

from .greedy import Routing


class CommodityChooser:
    """Picks at most `size` demands so that the edges which only they use cost the most."""

    def __init__(self, run: Run, time_limit: float) -> None:
        self._costs = run.network.costs
        self._solver = MipSolver(run, {"presolving": "fast", "separating": "fast"})
        self._time_limit = time_limit
        self._tried: list[frozenset[int]] = []
        self.size = 0

    def choose(self, routing: Routing) -> frozenset[int]:
        """A set that was not chosen before, or an empty one if there is none."""
        shares = self._shares(routing)
        if self.size < min(map(len, shares), default=0):
            self.grow(routing)
        while shares:
            if chosen := self._solve(routing, shares):
                self._tried.append(chosen)
                return chosen
            if not self.grow(routing):
                break
        return frozenset()

    def grow(self, routing: Routing) -> bool:
        """Raises N to the next number of demands that share an edge."""
        larger = [len(users) for users in self._shares(routing) if len(users) > self.size]
        self.size = min(larger, default=self.size)
        return bool(larger)

    def _shares(self, routing: Routing) -> dict[frozenset[int], float]:
        """For each set Ψ of demands, the cost of the edges that exactly these use."""
        users = defaultdict(set)
        for demand, edges in routing.items():
            for edge in edges:
                users[edge].add(demand)
        shares: dict[frozenset[int], float] = defaultdict(float)
        for edge, demands in users.items():
            if self._costs[edge] > 0:
                shares[frozenset(demands)] += float(self._costs[edge])
        return shares

    def _solve(self, routing: Routing, shares: dict[frozenset[int], float]) -> frozenset[int]:
        model = LinearModel()
        beta = {d: model.add_variable(f"beta_{d}", upper=1, integer=True) for d in routing}
        model.add_row("size", dict.fromkeys(beta.values(), 1), upper=self.size)
        highest, freed = max(shares.values()), {}
        for users, cost in shares.items():
            if len(users) <= self.size:
                alpha = model.add_variable("alpha", upper=1, integer=True, cost=-cost / highest)
                freed[alpha] = 1
                for demand in users:
                    model.add_row("frees", {alpha: 1, beta[demand]: -1}, upper=0)
        model.add_row("frees_something", freed, lower=1)
        for tried in self._tried:
            signs = {variable: 1 if demand in tried else -1 for demand, variable in beta.items()}
            model.add_row("new", signs, upper=len(tried) - 1)
        values = self._solver.solve(model, time_limit=self._time_limit).values
        return frozenset(() if values is None else (d for d in beta if values[beta[d]] > 0.5))
