"""Small random instances, awkward on purpose."""

import random
from collections.abc import Collection
from typing import Any

import attrs

from ..model.instance import Instance
from ..model.parts import Demand, Edge, Node


def random_instance(
    seed: int,
    *,
    problem: str = "ndpvc",
    k: int | None = None,
    edges: int = 11,
    reliable_edges: bool = False,
    failures: Collection[str] = ("edges",),
    side_keys: Collection[str] = (),
    path_keys: Collection[str] = (),
) -> Instance:
    """An instance that `BruteForce` can solve. Some are infeasible.

    Over the seeds come k from 1 to 4, parallel and existing edges, zero and fractional costs,
    isolated nodes, limits per demand and no hop limit.

    Args:
        seed: It fixes every random choice.
        problem: "ndpvc", "ndpvc-per" or "hsndp".
        k: Its k. Without one, that is drawn too.
        edges: How many it has, upgrades included.
        reliable_edges: Whether it may have reliable edges and upgrades.
        failures: The kinds to draw from.
        side_keys: Any of "required" and "max_degree".
        path_keys: Any of `PATH_KEYS`. Those that fit the problem are used.
    """
    draw = random.Random(seed)
    paths = k or draw.choice((1, 2, 2, 2, 3, 3, 4))
    names = [f"n{number}" for number in range(draw.randint(3, max(4, 9 - paths)))]
    ring = list(zip(names, [*names[1:], names[0]], strict=True))
    pairs = (ring + [tuple(draw.sample(names, 2)) for _ in range(edges)])[:edges]
    upgrades = 2 if reliable_edges and problem != "ndpvc-per" and draw.random() < 0.6 else 0
    links = []
    for number, (source, target) in enumerate(pairs[: edges - upgrades]):
        cost = draw.choice((0, draw.randint(1, 9), draw.randint(1, 30), draw.randint(1, 2000) / 70))
        reliable = reliable_edges and number >= upgrades and draw.random() < 0.15
        chances = (0, 0.5, 0.8, 0.9, 0.9, 0.95, 0.99, 1)
        links.append(
            Edge(
                source,
                target,
                cost,
                reliability=draw.choice(chances) if problem == "ndpvc-per" else None,
                reliable=reliable,
                reliable_cost=cost + draw.randint(0, 12) if number < upgrades else None,
                existing=draw.random() < 0.05,
                risk_groups=tuple(g for g in "ABC" if draw.random() < 0.2),
            )
        )
    draw.shuffle(links)
    hops = draw.choice((2, 3, 3, 4, 4, 5, None, None))
    slack = 0 if problem == "hsndp" else draw.choice((0, 1, 2))
    demands = [Demand(*draw.sample(names, 2)) for _ in range(draw.randint(1, 3))]  # type: ignore[arg-type]
    if draw.random() < 0.2:
        own = draw.randint(2, 4)
        demands.append(Demand(names[0], names[2], k or draw.randint(1, 2), own, own + slack))
    kinds = [kind for kind in failures if draw.random() < 0.5] or [draw.choice(list(failures))]
    instance = Instance(
        name=f"random-{seed}",
        problem=problem,
        k=paths,
        hops=hops,
        backup_hops=hops and hops + slack,
        resilience=draw.choice((0.8, 0.9, 0.95, 0.99)) if problem == "ndpvc-per" else None,
        failures=tuple(kinds) if problem == "ndpvc" else ("edges",),
        nodes=tuple(map(Node, names + ["alone"] * (seed % 3 == 0))),
        edges=tuple(links),
        demands=tuple(demands),
    )
    instance = _with_side_keys(instance, side_keys, draw)
    if problem == "hsndp":
        return _with_protection(instance, kinds, draw) if "protection" in path_keys else instance
    if "targets" in path_keys:
        instance = _with_hubs(instance, names, draw)
    if "max_length" in path_keys:
        instance = _with_lengths(instance, draw)
    return attrs.evolve(instance, best_effort="best_effort" in path_keys)


def _with_protection(instance: Instance, kinds: list[str], draw: random.Random) -> Instance:
    hops = instance.hops and instance.hops - draw.randint(0, 1)
    demands = [
        attrs.evolve(d, protection_hops=d.hops and d.hops + draw.randint(0, 2))
        for d in instance.demands
    ]
    others = hops and hops + draw.randint(0, 2)
    return attrs.evolve(
        instance, hops=hops, protection_hops=others, failures=tuple(kinds), demands=tuple(demands)
    )


def _with_hubs(instance: Instance, names: list[str], draw: random.Random) -> Instance:
    hubs = draw.sample(names, draw.randint(2, max(len(names) // 2, 2)))
    sources = [name for name in names if name not in hubs][: draw.randint(1, 3)]
    demands = [Demand(source, targets=tuple(hubs)) for source in sources]
    return attrs.evolve(instance, demands=(*demands, *instance.demands[1:]))


def _with_lengths(instance: Instance, draw: random.Random) -> Instance:
    """Tenths make ties that rounding would spoil."""
    lengths = draw.choice(((0.3,), (0, 0.1, 0.2, 0.3, 0.7), range(1, 10), range(4, 7)))
    edges = [attrs.evolve(edge, length=draw.choice(lengths)) for edge in instance.edges]
    usual = draw.choice((1, 1.5, 2, 3))
    backup = usual + draw.choice((0, 1, 2, 4))
    limits: list[Any] = [f"x{usual}", f"x{backup}"]
    if draw.random() < 0.5:
        limits = [round(factor * max(lengths), 1) for factor in (usual, backup)]
    limited = attrs.evolve(
        instance, edges=tuple(edges), max_length=limits[0], backup_max_length=limits[1]
    )
    return limited.with_plain_lengths()


def _with_side_keys(instance: Instance, keys: Collection[str], draw: random.Random) -> Instance:
    if "required" in keys:
        edges = [attrs.evolve(edge, required=draw.random() < 0.2) for edge in instance.edges]
        instance = attrs.evolve(instance, edges=tuple(edges))
    if "max_degree" in keys:
        limits = (None, None, None, 0, 2, instance.k, instance.k + 1, instance.k + 2)
        nodes = [attrs.evolve(node, max_degree=draw.choice(limits)) for node in instance.nodes]
        top = draw.choice((None, instance.k + 1, instance.k + 2))
        instance = attrs.evolve(instance, nodes=tuple(nodes), max_degree=top)
    return instance


def grid_instance(problem: str = "ndpvc", side: int = 8) -> Instance:
    """A grid with diagonals and loose hop limits, on which an exact search takes long."""
    draw = random.Random(0)
    cells = [(x, y) for x in range(side) for y in range(side)]
    edges = [
        Edge(f"{x},{y}", f"{x + dx},{y + dy}", draw.randint(1, 50), reliability=0.9)
        for x, y in cells
        for dx, dy in ((0, 1), (1, 0), (1, 1), (1, -1))
        if (x + dx, y + dy) in cells
    ]
    last = side - 1
    return Instance(
        name="grid",
        problem=problem,
        hops=side + 1,
        resilience=0.95 if problem == "ndpvc-per" else None,
        nodes=tuple(Node(f"{x},{y}", x, y) for x, y in cells),
        edges=tuple(edges),
        demands=(Demand("0,0", f"{last},{last}"), Demand(f"0,{last}", f"{last},0")),
    )
