"""`ndpvc.generate`: finds the generator for the name of a set."""

from ..compose.catalog import Catalog
from ..contract.options import from_table
from ..errors import InputError, located, show, suggest
from ..model.instance import Instance
from .formats import ask


def generate(name: str, seed: int = 1, **options: object) -> Instance:
    """A network of a family that a plugin knows, such as "C-5". The seed fixes it."""
    catalog = Catalog()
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
