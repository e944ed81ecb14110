"""The largest input that is read. Past these, a refusal is kinder than an attempt."""

from ..errors import InputError

LIMITS = {"nodes": 1_000_000, "edges": 2_000_000, "demands": 2_000_000}
"""The most nodes, edges and demands that an instance may have."""
# Numbers, names, cells or elements in one file, whatever they stand for.
_ALL_LIMITS = {**LIMITS, "values": 30_000_000}


def check_size(kind: str, count: int) -> None:
    """Raises `InputError` if that is too many for an instance. Call it before making that many.

    Args:
        kind: "nodes", "edges" or "demands".
        count: How many there would be.
    """
    if count > LIMITS[kind]:
        raise InputError(f"{count:,} {kind} are more than the limit of {LIMITS[kind]:,}")


def check_count(kind: str, count: int) -> None:
    """Raises `InputError` if that is too many for a file. Call it while counting.

    Args:
        kind: "nodes", "edges", "demands" or "values".
        count: How many there are so far.
    """
    if count > _ALL_LIMITS[kind]:
        raise InputError(f"it has more {kind} than the limit of {_ALL_LIMITS[kind]:,}")
