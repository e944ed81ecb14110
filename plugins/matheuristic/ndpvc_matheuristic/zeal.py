"""How much more than its usual share of the effort the heuristic gets, where a proof is far off."""

from ndpvc.plugin import Run, SearchState

# Above this gap the factor grows with the gap's square, up to the most.
_WIDE_GAP, _MOST = 0.08, 6.0
# With a large design, no search closes even a narrow gap soon.
_WIDE_GAP_IF_LARGE = 0.01
# A solve gets so much of the tree's effort undisturbed.
_QUICK_SOLVE = 0.2
# The zeal lasts for so much of the heuristic's effort, and for twice what its last success took.
_PATIENCE = 1.5


class Zeal:
    """Efforts are estimated seconds."""

    def __init__(self, run: Run) -> None:
        self._run = run
        self.improved_at = 0.0

    def factor(self, state: SearchState, effort: float, is_large: bool) -> float:
        """On the share, and on the length of a walk."""
        if state.incumbent is None or state.bound is None or state.effort < _QUICK_SOLVE:
            return 1.0
        cost = float(self._run.network.costs[state.incumbent].sum())
        if not cost or effort >= _PATIENCE + 2 * self.improved_at:
            return 1.0
        wide = _WIDE_GAP_IF_LARGE if is_large else _WIDE_GAP
        return min(max(((1 - state.bound / cost) / wide) ** 2, 1.0), _MOST)
