"""The largest input that is read. Past these, a refusal is kinder than an attempt."""

from ..errors import InputError

LIMITS = {"nodes": 1_000_000, "edges": 2_000_000, "demands": 2_000_000}


def check_size(kind: str, count: int) -> None:
    """Call it before making that many."""
    if count > LIMITS[kind]:
        raise InputError(f"{count:,} {kind} are more than the limit of {LIMITS[kind]:,}")
