"""The plugin contract: the kinds of strategy, and the hooks that hand them to the kernel.

A plugin is a module with an entry point in the group `ndpvc`. It sets `NDPVC_API = 1` and marks
some of the functions at the end of this file with `@hookimpl`. Hooks return classes. A strategy is
an attrs class whose fields are its options; every solve gets new objects.
"""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, ClassVar

import pluggy

from .contract.bound import BoundTask
from .contract.cuts import Answer, Cut, Exactness, Family, HopCuts, Rejection
from .contract.decisions import Branch, Fixing, Remaining
from .contract.linear import LinearModel
from .contract.run import Point, Progress, Run, SearchState
from .contract.source import Source
from .contract.tree import TreeTask
from .graph import Deadline, Floats, Mask
from .model.design import Design
from .model.instance import FAILURE_KINDS, PROBLEMS, Instance
from .model.parts import Need
from .model.result import Result

if TYPE_CHECKING:
    import click

API_VERSION = 1

hookspec = pluggy.HookspecMarker("ndpvc")
hookimpl = pluggy.HookimplMarker("ndpvc")
"""Marks a function of a plugin's module as a hook."""


class Strategy(ABC):
    """A part of a method. It is an attrs class whose fields are its options.

    Its class attributes say which instances it is right for.

    Attributes:
        name: What configurations call it.
        problems: Those that it can solve.
        failures: The kinds of failure that it can model.
        reliable_edges: Whether it can model reliable edges and upgrades.
        only_k: The one k that it is for, or None for any.
        path_keys: Those of `PATH_KEYS` that it knows. A subclass does not inherit them.
        run: The solve that it is a part of. The kernel sets it before `setup`.
    """

    name: ClassVar[str]
    problems: ClassVar[tuple[str, ...]] = PROBLEMS
    failures: ClassVar[tuple[str, ...]] = FAILURE_KINDS
    reliable_edges: ClassVar[bool] = True
    only_k: ClassVar[int | None] = None
    path_keys: ClassVar[tuple[str, ...]] = ()

    run: Run

    def refusal(self, instance: Instance) -> str | None:
        """Any other reason why it does not fit the instance, to follow its name in a message.

        Args:
            instance: The network with its demands and requirements.
        """
        return None

    def setup(self) -> None:  # noqa: B027
        """Prepares for one solve."""


class Formulation(Strategy):
    """The model of a problem: variables, rows, and families of cuts that are left to separators.

    Attributes:
        problems: Those that it can solve; by default only the NDPVC.
        failures: The kinds of failure that it can model; by default only that of edges.
        reliable_edges: Whether it can model reliable edges and upgrades; by default not.
    """

    problems: ClassVar[tuple[str, ...]] = ("ndpvc",)
    failures: ClassVar[tuple[str, ...]] = ("edges",)
    reliable_edges: ClassVar[bool] = False

    @abstractmethod
    def build(self, model: LinearModel) -> Iterable[Family]:
        """Adds variables (at no cost) and rows to a model that has one binary per edge.

        Returns the families of constraints that it leaves to separators.

        Args:
            model: The model to add to.
        """

    def extend(self, design: Mask) -> Floats | None:
        """The values of its own variables for a valid design, so that SCIP can start from it.

        With None, SCIP is told only the design's cost.

        Args:
            design: One truth value for each edge of the network.
        """
        return None


class Constraint(Strategy):
    """A rule that changes which designs count. If it leaves none, the status is infeasible.

    Attributes:
        keys: The keys of the instance that it enforces. It joins every solve whose instance uses
            one of them.
        rows_suffice: A promise to allow every design that meets its rows. Without it, the engines
            cannot tell which edges it needs, and have to keep those that no demand can use.
    """

    keys: ClassVar[tuple[str, ...]] = ()
    rows_suffice: ClassVar[bool] = False

    @abstractmethod
    def build(self, model: LinearModel) -> None:
        """Adds rows that every allowed design meets, to a model that has one binary per edge.

        Args:
            model: The model to add to.
        """

    @abstractmethod
    def allows(self, design: Mask) -> bool:
        """The last word on a design. A heuristic's that it does not allow is dropped.

        Args:
            design: One truth value for each edge of the network.
        """


class Reduction(Strategy):
    """An argument that simpler demands will do, or that some cheapest design has or lacks edges.

    Attributes:
        with_constraints: Whether it holds under any constraint. One that swaps an edge for another
            does not, and so its `reduce` is not called beside one.
        repeats: Whether `reduce` is called again whenever the best design improves.
    """

    with_constraints: ClassVar[bool] = False
    repeats: ClassVar[bool] = True

    def simplify(self, needs: tuple[Need, ...]) -> tuple[Need, ...] | None:
        """Fewer or looser needs that exactly the same designs serve, given the existing edges.

        It is called first of all, before any `setup`, and not under best effort. The answer becomes
        the network's `needs`.

        Args:
            needs: The demands, with their limits resolved.
        """
        return None

    def reduce(self, remaining: Remaining) -> Fixing | None:
        """Is called before the search and, if it `repeats`, whenever the best design improves.

        Args:
            remaining: The designs that are still in question.
        """
        return None


class CutStrategy(Strategy):
    families: ClassVar[tuple[type[Family], ...]] = (HopCuts,)

    def accepts(self, family: Family) -> bool:
        return isinstance(family, self.families)


class Separator(CutStrategy):
    """Finds cuts that an LP point violates.

    It gets the families whose types are in its `families`, which is `(HopCuts,)` unless it says
    otherwise. It may also override `accepts(family)`.
    """

    def exactness(self, family: Family) -> Exactness:
        """Where it always ends with a violated cut of the family, or a proof that there is none.

        Args:
            family: A family of cuts that it accepts.
        """
        return Exactness.NOWHERE

    def own_families(self) -> Iterable[Family]:
        """Families to add to any formulation. It alone separates each, once per LP point."""
        return ()

    def wants_to_lift(self, state: SearchState) -> bool:
        """Whether to lift now. If it says so only during a tree's search, that starts anew.

        Args:
            state: Where the search stands.
        """
        return True

    def lift_model(self, model: LinearModel, remaining: Remaining) -> Iterable[Family]:
        """Adds variables and rows to any formulation's model. Returns own families on them.

        Every cheapest one of the `remaining` designs must have values that meet them. It is called
        once, after the first heuristics and reductions; not beside a constraint, nor by `relax`.

        Args:
            model: The model to add to.
            remaining: The designs that are still in question.
        """
        return ()

    @abstractmethod
    def separate(self, family: Any, point: Point) -> Sequence[Cut] | Answer:
        """Cuts of a family that it accepts, or `Answer.NO_CUT` as a proof, or `Answer.GAVE_UP`.

        The cuts are candidates: the loop strengthens them and keeps those that are violated.

        Args:
            family: A family of cuts that it accepts.
            point: A solution of the LP.
        """


class Strengthener(CutStrategy):
    """Makes a separator's cuts shorter or more violated.

    It gets the families whose types are in its `families`, as a separator does.
    """

    def knows(self, cut: Cut, family: Family) -> bool:
        """By default, if the cut has its family's form, or if it takes any `Family` at all.

        Args:
            cut: The cut that it would get.
            family: A family of cuts that it accepts.
        """
        return Family in self.families or family.has(cut, self.run.network)

    @abstractmethod
    def strengthen(self, cut: Cut, family: Any, point: Point) -> Cut:
        """A valid cut that is shorter or more violated, or the same. A weaker one is not used.

        Args:
            cut: A valid cut of the family.
            family: A family of cuts that it accepts.
            point: A solution of the LP.
        """


class Heuristic(Strategy):
    """Finds designs, with no proof of how good they are."""

    def is_due(self, state: SearchState) -> bool:
        """Whether to search now. By default at the start, and after nodes 1, 2, 4, 8 and so on.

        Args:
            state: Where the search stands.
        """
        return state.phase == "start" or (state.phase == "node" and state.nodes.bit_count() == 1)

    @abstractmethod
    def search(self, state: SearchState) -> Iterable[Mask]:
        """Feasible designs. Yield each as it is found, so that a stop loses none.

        Args:
            state: Where the search stands.
        """


class Bound(Strategy):
    """Proves a lower bound before the search, which may then have less to do, or nothing."""

    @abstractmethod
    def prove(self, task: BoundTask) -> None:
        """Reports each bound to the task as it is found, so that a stop loses none.

        It is called once, after the first heuristics and reductions.

        Args:
            task: What it is given, and how it reports.
        """


class Checker(Strategy):
    """Decides whether a design is valid, where the separators have found no cut."""

    @abstractmethod
    def check(self, design: Mask) -> Rejection | Answer:
        """`Answer.VALID`, or a witness with a cut, or `Answer.GAVE_UP`.

        Args:
            design: One truth value for each edge of the network.
        """


class BranchingRule(Strategy):
    """Chooses how the search splits a node."""

    @abstractmethod
    def choose(self, point: Point) -> Branch | None:
        """How to split a fractional point. With None, the next rule chooses, or else the engine.

        Args:
            point: A solution of the LP.
        """


class Tree(Strategy):
    """A search in SCIP's place.

    Attributes:
        built_in: The names of the installed strategies whose work it does itself. Their subclasses
            are still called.
        serves: Which of the kinds "strengthener", "constraint", "reduction" and "branching_rule" it
            works with, as `TreeTask` describes. If another is composed, SCIP searches and says so.
        takes_variables: Whether the model may have other variables beside the edges.
    """

    built_in: ClassVar[tuple[str, ...]] = ()
    serves: ClassVar[tuple[str, ...]] = ()
    takes_variables: ClassVar[bool] = False

    def fits(self, task: TreeTask) -> bool:
        """If not, the next tree is asked, and in the end SCIP searches.

        Args:
            task: What it is given, and how it reports.
        """
        return True

    def ignored(self, task: TreeTask) -> Iterable[str]:
        """The options that it does not follow, such as "loop.probing" or "NAME.OPTION".

        Args:
            task: What it is given, and how it reports.
        """
        return ()

    @abstractmethod
    def search(self, task: TreeTask) -> bool:
        """True if it has proved that no design is cheaper than `task.best_cost()`.

        Args:
            task: What it is given, and how it reports.
        """


class Observer(Strategy):
    """Is called on the thread that started the solve. It gets no `run`."""

    def progress(self, progress: Progress) -> None:
        """About ten times a second, and once at the end. The cost is a verified design's.

        Args:
            progress: The cost and the bound so far.
        """

    def improved(self, result: Result) -> None:
        """With a better verified design. When they come fast, some are skipped.

        Args:
            result: What a solve has returned.
        """

    def finished(self, result: Result) -> None:
        """With what the solve returns.

        Args:
            result: What a solve has returned.
        """


class Reader(ABC):
    """A file goes to the reader that recognises it, one with its suffix, or one that guesses.

    Attributes:
        name: What messages call the format.
        suffixes: Those of its files, such as ".csv".
        has_columns: Whether `source.cost` and `source.ends` can name columns.
    """

    name: ClassVar[str]
    suffixes: ClassVar[tuple[str, ...]] = ()
    has_columns: ClassVar[bool] = False

    def supplement(self, source: Source, part: str, instance: Instance) -> Instance | None:
        """The instance with the "nodes" or the "demands" in `source`, if the format has such.

        Args:
            source: The file's content, with the options for reading it.
            part: "nodes" or "demands".
            instance: The network with its demands and requirements.
        """
        return None

    def recognises(self, source: Source) -> bool:
        """Whether the content is surely of its format.

        Args:
            source: The file's content, with the options for reading it.
        """
        return False

    def guesses(self, source: Source) -> bool:
        """Whether to try a file that no reader has claimed, and that is no instance file.

        Args:
            source: The file's content, with the options for reading it.
        """
        return False

    @abstractmethod
    def read(self, source: Source) -> Instance:
        """Raises `source.error(cause, place)` for bad input.

        Args:
            source: The file's content, with the options for reading it.
        """


class Writer(ABC):
    """Writes a design into a file that has one of the `suffixes`.

    Attributes:
        name: What messages call the format.
        suffixes: Those of its files, such as ".csv".
        slow: If so, it writes only a solve's last design, and not each better one.
        shows_infeasible: If so, it also gets a result that has no design.
    """

    name: ClassVar[str]
    suffixes: ClassVar[tuple[str, ...]] = ()
    slow: ClassVar[bool] = False
    shows_infeasible: ClassVar[bool] = False

    def refusal(self, instance: Instance) -> str | None:
        """Why the format cannot hold this instance's designs. It is asked before the solve.

        Args:
            instance: The network with its demands and requirements.
        """
        return None

    @abstractmethod
    def write(self, instance: Instance, design: Design) -> str | bytes:
        """The content of the file.

        Args:
            instance: The network with its demands and requirements.
            design: The design, by the ids of its edges.
        """

    def write_result(self, result: Result) -> str | bytes:
        """Override it to show the status or the bound too.

        Args:
            result: What a solve has returned.
        """
        assert result.design is not None
        return self.write(result.instance, result.design)

    def write_within(self, result: Result, deadline: Deadline) -> str | bytes:
        """Override it if the file takes long searches. At the deadline, write what is known.

        Args:
            result: What a solve has returned.
            deadline: When to stop.
        """
        return self.write_result(result)

    def read(self, source: Source, instance: Instance) -> Design | None:
        """The design in a file that it wrote for the instance. None if the format cannot tell.

        Args:
            source: The file's content, with the options for reading it.
            instance: The network with its demands and requirements.
        """
        return None


class Advisor(ABC):
    """Adds to what `ndpvc solve` tells the user.

    Attributes:
        name: What `ndpvc plugins` calls it.
    """

    name: ClassVar[str]

    @abstractmethod
    def advise(self, result: Result) -> str | None:
        """A few lines on the result, or None. It must be quick, whatever the instance.

        Args:
            result: What a solve has returned.
        """

    def advise_within(self, result: Result, deadline: Deadline) -> str | None:
        """Override it if the advice takes a search. At the deadline, say what is known.

        Args:
            result: What a solve has returned.
            deadline: When to stop.
        """
        return self.advise(result)


class Generator(ABC):
    """Makes the networks of the named `sets`. Its attrs fields are its options.

    Attributes:
        name: What `ndpvc plugins` calls it.
        sets: The names that it knows, such as "C-5".
    """

    name: ClassVar[str]
    sets: ClassVar[tuple[str, ...]] = ()

    @abstractmethod
    def generate(self, name: str, seed: int) -> Instance:
        """The same network for the same seed, on every platform.

        Args:
            name: One of its `sets`.
            seed: It fixes every random choice.
        """

    def adapt(self, instance: Instance, seed: int) -> Instance | None:
        """A user's network with what the options add to a generated one, if it can do that.

        Args:
            instance: The network with its demands and requirements.
            seed: It fixes every random choice.
        """
        return None


@hookspec
def ndpvc_formulations() -> Iterable[type[Formulation]]:
    return ()


@hookspec
def ndpvc_constraints() -> Iterable[type[Constraint]]:
    return ()


@hookspec
def ndpvc_reductions() -> Iterable[type[Reduction]]:
    return ()


@hookspec
def ndpvc_separators() -> Iterable[type[Separator]]:
    return ()


@hookspec
def ndpvc_strengtheners() -> Iterable[type[Strengthener]]:
    return ()


@hookspec
def ndpvc_heuristics() -> Iterable[type[Heuristic]]:
    return ()


@hookspec
def ndpvc_bounds() -> Iterable[type[Bound]]:
    return ()


@hookspec
def ndpvc_checkers() -> Iterable[type[Checker]]:
    return ()


@hookspec
def ndpvc_branching_rules() -> Iterable[type[BranchingRule]]:
    return ()


@hookspec
def ndpvc_trees() -> Iterable[type[Tree]]:
    return ()


@hookspec
def ndpvc_observers() -> Iterable[type[Observer]]:
    return ()


@hookspec
def ndpvc_readers() -> Iterable[type[Reader]]:
    return ()


@hookspec
def ndpvc_writers() -> Iterable[type[Writer]]:
    return ()


@hookspec
def ndpvc_advisors() -> Iterable[type[Advisor]]:
    return ()


@hookspec
def ndpvc_generators() -> Iterable[type[Generator]]:
    return ()


@hookspec
def ndpvc_commands() -> Iterable["click.Command"]:
    """Commands to add to `ndpvc`. `ndpvc.cli` has the shared options."""
    return ()


@hookspec
def ndpvc_configurations() -> Mapping[str, Mapping[str, Any]]:
    """Named configurations, each like a table of registry.toml."""
    return {}
