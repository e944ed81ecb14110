"""`ndpvc.read`: finds the reader for a file, and applies the problem options."""

from collections.abc import Callable, Iterable, Mapping
from pathlib import PurePath
from typing import Any, TypeVar

import attrs

from ..compose.catalog import Catalog
from ..contract.source import Source
from ..errors import InputError, PluginError, located, show
from ..files import FilePath, read_bytes, write_file
from ..hookspecs import Reader
from ..model import json_text
from ..model.instance import Instance
from ..model.instance_json import FORMAT, instance_from_dict, instance_to_dict
from ..model.requirements import check_recorded, with_requirements
from .options import with_options

T = TypeVar("T")


def read(
    path: FilePath,
    *,
    problem: str | None = None,
    k: int | None = None,
    hops: int | str | None = None,
    backup_hops: int | str | None = None,
    resilience: float | None = None,
    failures: str | Iterable[str] | None = None,
    keep_parallel: bool = False,
    requirements: Mapping[str, Any] | None = None,
) -> Instance:
    """Reads an instance file or any format that a plugin knows.

    The options are those of the command line, so `hops` may be "min+1" and `backup_hops` "+2".
    They replace the `requirements` of a result, which replace the file's own values.
    """
    with located("the result's requirements"):
        read_with = check_recorded(requirements or {}).get("read_with", {})
    if keep_parallel:
        read_with["keep_parallel"] = True
    source = Source(str(path), read_bytes(path), **read_with)
    with located(source.path):
        instance = _parse(source)
        instance = attrs.evolve(instance, name=instance.name or source.stem, read_with=read_with)
        if requirements:
            instance = with_requirements(instance, requirements)
        return with_options(
            instance,
            problem=problem,
            k=k,
            hops=hops,
            backup_hops=backup_hops,
            resilience=resilience,
            failures=failures if isinstance(failures, str | None) else list(failures),
        )


def write(instance: Instance, path: FilePath) -> None:
    """Writes an instance file."""
    write_file(path, json_text.render(instance_to_dict(instance)))


def _parse(source: Source) -> Instance:
    """The content decides, then the suffix. JSON that no plugin claims is an instance file."""
    if not source.head and len(source.data) <= 4096:
        raise source.error("the file is empty")
    is_json = source.head.startswith(("{", "["))
    if not (is_json and f'"{FORMAT}"' in source.head):
        catalog = Catalog()
        suffix = PurePath(source.path).suffix.lower()
        known = list(catalog.readers)
        chosen = [n for n in known if _ask(catalog, n, lambda reader: reader.recognises(source))]
        if not chosen and not is_json and suffix != ".json":
            chosen = [name for name in known if suffix in catalog.readers[name][0].suffixes]
            if not chosen:
                formats = ", ".join([FORMAT, *known])
                raise source.error(f"the format is none of {formats}.{catalog.absent()}")
        if chosen:
            return _ask(catalog, chosen[0], lambda reader: attrs.evolve(reader.read(source)))
    return instance_from_dict(json_text.parse(source.data, source.path))


def _ask(catalog: Catalog, name: str, question: Callable[[Reader], T]) -> T:
    reader, plugin = catalog.readers[name]
    try:
        return question(reader())
    except InputError:
        raise
    except Exception as error:
        raise PluginError(
            f"the reader {show(name)} of the plugin {show(plugin.name)} "
            f"raised {type(error).__name__}: {error}"
        ) from error
