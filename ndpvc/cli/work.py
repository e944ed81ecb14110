"""The long work of a command: its time limit, its Ctrl-C, and its progress on standard error."""

from collections.abc import Callable
from contextlib import ExitStack

from ..errors import InputError
from ..solving.timing import deadline_of
from .exits import Exit, on_signal
from .progress import showing


class Work:
    """Use it in a `with`, and pass its `deadline` on as the time limit of every long call.

    Ctrl-C and SIGTERM end the deadline, so that the command can still show what it has. If the
    block goes on all the same, it gets a `KeyboardInterrupt`.

    Args:
        time_limit: The most seconds to take.
    """

    def __init__(self, time_limit: float | None = None) -> None:
        self.deadline = deadline_of(time_limit)
        self.interrupted = False
        self._text = ""

    def __enter__(self) -> "Work":
        self._exits = ExitStack()
        self._exits.enter_context(showing(lambda: self._text))
        self._exits.enter_context(on_signal(self.interrupt))
        return self

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> None:
        self._exits.close()
        # Compiled code, such as matplotlib's, can turn a KeyboardInterrupt into another error.
        if self.interrupted and isinstance(error, Exception) and not isinstance(error, InputError):
            raise KeyboardInterrupt from error

    def step(self, text: str) -> Callable[[int, int], None]:
        """Says what is being done. Returns a `progress` function that adds a count of demands.

        Args:
            text: What is being done, such as "looking for paths".
        """
        self._text = text

        def count(done: int, total: int) -> None:
            self._text = f"{text}: {done} of {total} demands"

        return count

    def interrupt(self) -> None:
        """Ends the deadline, as Ctrl-C does."""
        self.interrupted = True
        self.deadline.cancel()

    def status(self, otherwise: Exit) -> Exit:
        """The exit status of the command.

        Args:
            otherwise: That status, unless the command was interrupted.
        """
        return Exit.INTERRUPTED if self.interrupted else otherwise
