"""How much more than its usual share of the effort the heuristic gets, where a proof is far off."""

from ndpvc.plugin import SearchState

# Above this gap the factor grows with the gap's square, up to the most.
_WIDE_GAP, _MOST = 0.08, 6.0
# A solve gets so much of the tree's effort undisturbed.
_QUICK_SOLVE = 0.2
# The zeal lasts for so much of the heuristic's effort, and for twice what its last success took.
_PATIENCE = 1.5
# In a contest, each turn leaves this share of the weight of those before it.
_MEMORY = 0.6


class Zeal:
    """For a small design, by the gap. Efforts are estimated seconds."""

    def __init__(self) -> None:
        self.improved_at = 0.0

    def factor(self, state: SearchState, cost: float, effort: float) -> float:
        """On the share, and on the length of a walk."""
        if state.bound is None or state.effort < _QUICK_SOLVE:
            return 1.0
        if not cost or effort >= _PATIENCE + 2 * self.improved_at:
            return 1.0
        return min(max(((1 - state.bound / cost) / _WIDE_GAP) ** 2, 1.0), _MOST)


class Contest:
    """For a large design: walks and bound share the effort by how fast they close the gap."""

    def __init__(self, least_share: float) -> None:
        self._least_share = least_share
        self._own, self._other = (0.0, 0.0), (0.0, 0.0)  # recent gains, and the efforts for them
        self._last: tuple[float, float] | None = None  # the bound and its effort at the last turn

    def allowance(self, state: SearchState) -> float:
        """The effort that the walks have earned since their last turn."""
        if self._last is None:
            return self._least_share * state.effort
        gain, effort = self._with_news(state)
        own = self._own[0] / max(self._own[1], 1e-9)
        share = min(own * effort / max(gain, 1e-9 * own, 1e-300), _MOST / 2)
        return max(share, self._least_share) * (state.effort - self._last[1])

    def note_turn(self, state: SearchState, gain: float, effort: float) -> None:
        self._own = _MEMORY * self._own[0] + gain, _MEMORY * self._own[1] + effort
        self._other = self._with_news(state)
        self._last = state.bound or 0.0, state.effort

    def _with_news(self, state: SearchState) -> tuple[float, float]:
        bound, effort = self._last or (state.bound or 0.0, state.effort)
        gain, spent = (_MEMORY * amount for amount in self._other)
        return gain + (state.bound or 0.0) - bound, spent + state.effort - effort
