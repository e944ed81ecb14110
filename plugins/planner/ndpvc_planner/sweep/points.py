"""Solves the points of a sweep, each with the help of the others.

A design serves wherever the verifier accepts it. A bound holds for every point that asks more.
"""

import math
from collections import deque
from collections.abc import Iterator
from typing import Any

import attrs

import ndpvc
from ndpvc import Design, InputError, Instance
from ndpvc.cli import Input

from .values import Value


@attrs.define
class Point:
    """Without an `instance` the point is skipped, for a `reason`."""

    value: Value
    instance: Instance | None = None
    reason: str | None = None
    design: Design | None = None
    cost: float | None = None
    bound: float | None = None
    seconds: float = 0.0

    @property
    def status(self) -> str:
        if self.instance is None:
            return "skipped"
        if self.cost is None:
            return "infeasible" if self.reason else "unknown"
        return "optimal" if self.bound is not None and self.bound >= self.cost else "feasible"


def prepare(source: Input, config: ndpvc.Config, key: str, values: list[Value]) -> list[Point]:
    """Values that do not go with the other options are skipped, unless that is all of them."""
    option = key.replace("-", "_")
    if source.options[option] is not None:
        raise InputError(f"{key} is both varied and set by an option", where="--vary")
    if source.path == "-":
        raise InputError("a sweep needs a file, not standard input", where="INPUT")
    points, errors = [], []
    for value in values:
        try:
            instance = attrs.evolve(source, options={**source.options, option: value}).read()
            ndpvc.check_config(instance, config)
            points.append(Point(value, instance))
        except InputError as error:
            points.append(Point(value, reason=error.cause))
            errors.append(error)
    if len(errors) == len(points):
        raise errors[0]
    return points


@attrs.define
class Series:
    points: list[Point]
    interrupted: bool = False

    def solve(self, config: ndpvc.Config, **options: Any) -> Iterator[Point]:
        """Yields each point when it has had its turn. Ctrl-C keeps what is known."""
        try:
            for point in _ends_then_middles([p for p in self.points if p.instance]):
                if point.status != "optimal":
                    self._solve(point, config, options)
                    self._share(point)
                yield point
                if self.interrupted:
                    return
        except KeyboardInterrupt:
            self.interrupted = True

    def _solve(self, point: Point, config: ndpvc.Config, options: dict[str, Any]) -> None:
        assert point.instance is not None
        result = ndpvc.solve(
            point.instance, config, start=point.design, bound=point.bound, **options
        )
        point.seconds, self.interrupted = result.seconds, result.stopped == "interrupt"
        point.bound = result.bound
        if result.design:
            point.design, point.cost = result.design, result.cost
        if result.witness:
            point.reason, point.bound = str(result.witness), None

    def _share(self, giver: Point) -> None:
        assert giver.instance is not None
        for point in self.points:
            if point.instance is None or point.status in ("optimal", "infeasible"):
                continue
            if (giver.bound or 0) > (point.bound or 0) and asks_no_more(
                giver.instance, point.instance
            ):
                point.bound = giver.bound
            cheaper = giver.cost is not None and (point.cost is None or giver.cost < point.cost)
            if cheaper and ndpvc.verify(point.instance, giver.design):
                point.design, point.cost = giver.design, giver.cost


def asks_no_more(loose: Instance, strict: Instance) -> bool:
    """Whether every design for `strict` serves `loose`. They differ in their requirements alone."""
    # After k − 1 failures, one of k disjoint paths is left.
    if (loose.problem, strict.problem) not in ((strict.problem,) * 2, ("ndpvc", "hsndp")):
        return False
    if loose.problem == "ndpvc-per" and (loose.resilience or 0) > (strict.resilience or 0):
        return False
    return all(
        (a.k or loose.k) <= (b.k or strict.k)
        and all(
            (wide or math.inf) >= (narrow or math.inf)
            for wide, narrow in zip(loose.hop_limits(a), strict.hop_limits(b), strict=True)
        )
        for a, b in zip(loose.demands, strict.demands, strict=True)
    )


def _ends_then_middles(points: list[Point]) -> Iterator[Point]:
    """So that most points have a design from one side and a bound from the other."""
    yield from points[:1] + points[1:][-1:]
    stretches = deque([points[1:-1]])
    while stretches:
        if stretch := stretches.popleft():
            middle = len(stretch) // 2
            yield stretch[middle]
            stretches += stretch[:middle], stretch[middle + 1 :]
