"""Whether a design is valid: by a certificate as far as that goes, and then by searching."""

from collections.abc import Mapping, Sequence
from typing import Any

import attrs

from ..model.design import Design, Witness
from ..model.instance import Instance
from ..model.parts import Need
from .breaches import Breach, find_breaches
from .built import BuiltNetwork, Path
from .certificate import Certificate, breaks, survives_on, true_paths
from .connectivity import Connectivity
from .disjoint import DisjointSearch
from .effort import Effort, LateError
from .implied import essential, unlimited_in
from .survival import Fan, Scenario, as_failed, group_by_source

_MOST_REASONS = 5


@attrs.frozen
class Verdict:
    """What the verifier says of a design. It counts as true if the design is valid.

    Attributes:
        cost: That of the design.
        witness: A demand that it fails.
        paths: For a valid design of the k-HSNDP, each demand's paths, as edge ids from its source.
        decided: False if time ran out first. The design then may or may not be valid.
        breaches: The required edges that it lacks, and the nodes at which it has too many links.
    """

    cost: float
    witness: Witness | None
    paths: Mapping[Need, list[Path]] = attrs.field(factory=dict, repr=False, eq=False)
    decided: bool = attrs.field(default=True, kw_only=True)
    breaches: tuple[Breach, ...] = attrs.field(default=(), kw_only=True)

    @property
    def valid(self) -> bool:
        """Whether it is proven that the design is valid."""
        return self.decided and self.reason is None

    @property
    def reason(self) -> str | None:
        """Why the design is not valid, in words."""
        return self.describe()

    def describe(self, instance: Instance | None = None) -> str | None:
        """The `reason`. With the instance, each link is named with its ends.

        Args:
            instance: The network with its demands and requirements.
        """
        causes: list[Witness | Breach] = [*filter(None, [self.witness]), *self.breaches]
        reasons = [cause.describe(instance) for cause in causes]
        more = [f"And {len(reasons) - _MOST_REASONS} more."] * (len(reasons) > _MOST_REASONS)
        return " ".join(reasons[:_MOST_REASONS] + more) or None

    def __bool__(self) -> bool:
        return self.valid

    def to_dict(self) -> dict[str, Any]:
        """What `ndpvc verify --json` prints of it."""
        breaches = [attrs.asdict(breach) for breach in self.breaches]
        return {
            "valid": self.valid if self.decided else None,
            "cost": self.cost,
            "witness": self.witness.to_dict() if self.witness else None,
            **({"breaches": breaches} if breaches else {}),
        }


def judge(
    instance: Instance,
    design: Design,
    certificate: Certificate | None = None,
    effort: Effort | None = None,
) -> Verdict:
    """The design must be completed."""
    verdict = judge_demands(instance, design, certificate, effort)
    if breaches := find_breaches(instance, design):
        return attrs.evolve(verdict, breaches=breaches, decided=True)
    return verdict


def judge_demands(
    instance: Instance, design: Design, certificate: Certificate | None, effort: Effort | None
) -> Verdict:
    """Like `judge`, without the limits on the design itself. That suits the full graph."""
    network, cost = BuiltNetwork(instance, design, effort or Effort()), design.cost(instance)
    certificate = certificate or Certificate()
    try:
        if instance.problem == "hsndp":
            return Verdict(cost, *_disjoint_paths(network, instance, certificate))
        return Verdict(
            cost, _find_witness(network, _in_doubt(network, instance, design), certificate)
        )
    except LateError:
        return Verdict(cost, None, decided=False)


def _disjoint_paths(
    network: BuiltNetwork, instance: Instance, certificate: Certificate
) -> tuple[Witness | None, dict[Need, list[Path]]]:
    paths: dict[Need, list[Path]] = {}
    for need in dict.fromkeys([*_suspects(instance.needs, certificate), *instance.needs]):
        network.effort.tell(len(paths), len(instance.needs))
        offered = true_paths(network, need, certificate.paths.get(need, ()))
        search = DisjointSearch(network, need)
        if (found := search.paths(offered)) is None:
            return search.witness(), {}
        paths[need] = found
    return None, {need: paths[need] for need in instance.needs}


def _suspects(needs: Sequence[Need], certificate: Certificate) -> list[Need]:
    return [need for need in needs if need == certificate.unserved]


def _in_doubt(network: BuiltNetwork, instance: Instance, design: Design) -> Sequence[Need]:
    """The needs that no others imply, and that the test of plain connectivity does not settle."""
    if instance.needs:
        network.effort.spend(0)
    needs, is_unlimited = essential(instance, design), unlimited_in(instance, design)
    by_count = instance.problem == "ndpvc"
    if not (plain := [need for need in needs if by_count and need.k <= 2 and is_unlimited(need)]):
        return needs
    connectivity, served = Connectivity(network), set[Need]()
    for k in {need.k for need in plain}:
        alike = {(need.source, need.target): need for need in plain if need.k == k}
        served.update(alike[pair] for pair in connectivity.surviving({*alike}, k == 2))
    return [need for need in needs if need not in served]


def _find_witness(
    network: BuiltNetwork, needs: Sequence[Need], certificate: Certificate
) -> Witness | None:
    """A demand that is too far as it is, or else one that some failures break."""
    served: set[Need] = set()
    known: dict[Need, list[Path]] = {}
    for done, need in enumerate(needs):
        if need in certificate.paths:
            network.effort.tell(done, len(needs))
            paths = true_paths(network, need, certificate.paths[need])
            if survives_on(network, need, paths):
                served.add(need)
            else:  # under best effort, they need not be enough
                known[need] = paths
    fans = group_by_source(need for need in needs if need not in served)
    for fanned in fans:
        if far := next(filter(Fan(network, fanned).is_too_far, fanned), None):
            return Witness.of(far, "too-far")
    for need in _suspects(needs, certificate):
        if failed := breaks(network, need, certificate.culprits):
            return _failure(network, need, failed)
    done = len(needs) - sum(map(len, fans))
    for fanned in fans:
        fan = Fan(network, fanned, known=known)
        for need in fanned:
            network.effort.tell(done := done + 1, len(needs))
            if failed := fan.breaking_set(need, network.budget(need)):
                return _failure(network, need, failed)
    return None


def _failure(network: BuiltNetwork, need: Need, failed: Scenario) -> Witness:
    return Witness.of(need, "failure", as_failed(failed), network.probability(failed))
