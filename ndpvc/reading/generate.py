"""`ndpvc.generate`: finds the generator for the name of a set."""

from ..compose.catalog import Catalog
from ..contract.options import from_table, option_fields
from ..errors import InputError, located, show, suggest
from ..model.instance import Instance
from .formats import Offer, ask


def generate(name: str | Instance, seed: int = 1, **options: object) -> Instance:
    """A network of a family that a plugin knows.

    Args:
        name: The family or set, such as "C-5". An instance in its place gets the options applied.
        seed: It fixes every random choice.
        **options: Those of `ndpvc generate`, with underscores, such as `nodes=100`.
    """
    catalog = Catalog()
    if isinstance(name, Instance):
        return _adapted(catalog, name, seed, options)
    for offer in catalog.generators.values():
        if name in offer[0].sets:
            with located(f"the set {name}"):
                instance: Instance = ask(
                    offer, lambda kind: from_table(kind, options).generate(name, seed)
                )
            return instance
    known = [known for generator, _ in catalog.generators.values() for known in generator.sets]
    hint = suggest(name, known, list_up_to=100)
    raise InputError(f"{show(name)} is not a known set.{hint}{catalog.absent()}")


def _adapted(catalog: Catalog, given: Instance, seed: int, options: dict[str, object]) -> Instance:
    """By the first generator that can, of those that know the most of the options."""

    def unknown(offer: Offer) -> int:
        return len(options.keys() - {field.alias for field in option_fields(offer[0])})

    with located(f"the network {given.name}"):
        for offer in sorted(catalog.generators.values(), key=unknown):
            adapted = ask(offer, lambda kind: from_table(kind, options).adapt(given, seed))
            if isinstance(adapted, Instance):
                return adapted
    raise InputError(f"no installed generator adapts a given network.{catalog.absent()}")
