"""`ndpvc.generate`: finds the generator for the name of a set."""

from ..compose.catalog import Catalog
from ..contract.options import from_table
from ..errors import InputError, PluginError, located, show, suggest
from ..model.instance import Instance


def generate(name: str, seed: int = 1, **options: object) -> Instance:
    """A network of a family that a plugin knows, such as "C-5". The seed fixes it."""
    catalog = Catalog()
    for generator, plugin in catalog.generators.values():
        if name in generator.sets:
            with located(f"the set {name}"):
                try:
                    return from_table(generator, options).generate(name, seed)
                except InputError:
                    raise
                except Exception as error:
                    owner = (
                        f"the generator {show(generator.name)} of the plugin {show(plugin.name)}"
                    )
                    raise PluginError(f"{owner} raised {type(error).__name__}: {error}") from error
    known = [known for generator, _ in catalog.generators.values() for known in generator.sets]
    hint = suggest(name, known, list_up_to=100)
    raise InputError(f"{show(name)} is not a known set.{hint}{catalog.absent()}")
