"""What a caller of `solve` may pass as observers."""

from collections.abc import Callable, Iterable

from ..compose.catalog import Entry
from ..compose.composition import Part
from ..contract.run import Progress
from ..engine.member import Member
from ..errors import InputError, show
from ..hookspecs import Observer

Watcher = Observer | Callable[[Progress], object]


class _Callback(Observer):
    def __init__(self, function: Callable[[Progress], object]) -> None:
        self._function = function

    def progress(self, progress: Progress) -> None:
        self._function(progress)


def as_members(observers: Iterable[Watcher]) -> list[Member[Observer]]:
    if not isinstance(observers, Iterable):
        raise InputError("expected a list, as in observers=[print]", where="the observers")
    return [*map(_as_member, observers)]


def _as_member(given: Watcher) -> Member[Observer]:
    if isinstance(given, type) and issubclass(given, Observer):
        cause = f"expected an object, found its class; write {given.__name__}()"
        raise InputError(cause, where="the observers")
    name = getattr(given, "name", getattr(given, "__name__", type(given).__name__))
    if hasattr(given, "progress"):
        observer: Observer = given  # type: ignore[assignment]
    elif callable(given):
        observer = _Callback(given)
    else:
        cause = f"expected a function or an Observer, found {show(given)}"
        raise InputError(cause, where="the observers")
    return Member(Part(name, Entry("observer", type(observer)), observer))
