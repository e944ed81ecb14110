"""Finds the reader or the writer for a file, and answers for it."""

import re
from collections.abc import Callable
from pathlib import PurePath
from typing import Any, NamedTuple, TypeVar

import attrs

from ..compose.catalog import Catalog
from ..compose.discovery import Plugin
from ..contract.source import Source
from ..errors import InputError, PluginError, show
from ..files import FilePath, check_suffix, write_file
from ..graph import Deadline
from ..model.instance import Instance
from ..model.instance_json import FORMAT, instance_from_dict
from ..model.result import Result

T = TypeVar("T")
Offer = tuple[type[Any], Plugin]


def ask(offer: Offer, question: Callable[[Any], T]) -> T:
    """Calls a plugin's class that is not a strategy. Anything but an `InputError` is its fault."""
    kind, plugin = offer
    try:
        return question(kind)
    except (InputError, MemoryError):
        raise
    except Exception as error:
        owner = f"{show(kind.name)} of the plugin {show(plugin.name)}"
        raise PluginError(f"{owner} raised {type(error).__name__}: {error}") from error


def parse(source: Source) -> Instance:
    try:
        return _parse(source)
    except InputError as error:
        at_start = re.fullmatch(r"(, line 1\b.*)?", error.where.removeprefix(source.path))
        if at_start and source.head.startswith("```"):
            error.cause += " (the file begins with a fence of Markdown, which may be the cause)"
        raise


def _parse(source: Source) -> Instance:
    offer = _find_reader(source)
    if source.cost and source.needs_costs and not (offer and offer[0].has_columns):
        raise source.error(
            f"this format has no column {show(source.cost)}; --cost can be distance or unit"
        )
    if source.ends and not (offer and offer[0].has_columns):
        source.warn("--ends has no effect on it, since this format has no columns")
    if offer is None:
        return instance_from_dict(source.json(), source.existing)
    instance: Instance = ask(offer, lambda reader: attrs.evolve(reader().read(source)))
    return instance


def supplement(source: Source, part: str, instance: Instance) -> Instance:
    """The instance with the nodes or the demands of a table."""
    offer = _find_reader(source)
    changed: Instance | None = offer and ask(
        offer, lambda reader: reader().supplement(source, part, instance)
    )
    if changed is None:
        raise source.error(f"--{part} takes a table, such as a CSV file")
    return changed


def is_instance_file(source: Source) -> bool:
    return f'"{FORMAT}"' in source.head


def _find_reader(source: Source) -> Offer | None:
    """The content decides, then the suffix, then a guess. JSON that none claims is an instance."""
    if not source.head and not source.text.strip():
        raise source.error("the file is empty")
    is_json = source.head.startswith(("{", "[")) and source.suffix not in (".csv", ".tsv")
    if is_json and is_instance_file(source):
        return None
    catalog = Catalog()
    is_json |= source.suffix == ".json"
    questions: list[Callable[[Any], bool]] = [
        lambda reader: reader().recognises(source),
        lambda reader: not is_json and source.suffix in reader.suffixes,
        lambda reader: reader().guesses(source),
    ]
    for question in questions:
        if offer := next((o for o in catalog.readers.values() if ask(o, question)), None):
            return offer
    if is_json:
        return None
    raise source.error(
        f"the format is none of {', '.join([FORMAT, *catalog.readers])}.{catalog.absent()}"
    )


class Output(NamedTuple):
    """A file to write results to. A result file takes any; the other formats need a design."""

    path: FilePath
    offer: Offer | None

    @property
    def slow(self) -> bool:
        return self.offer is not None and self.offer[0].slow

    def takes(self, result: Result) -> bool:
        if self.offer is None or result.design is not None:
            return True
        return result.status == "infeasible" and self.offer[0].shows_infeasible

    def write(self, result: Result, deadline: Deadline | None = None) -> None:
        if self.offer is None:
            result.write(self.path)
        else:
            limit = deadline or Deadline()
            write_file(self.path, ask(self.offer, lambda kind: kind().write_within(result, limit)))


def output_for(instance: Instance, path: FilePath) -> Output:
    """With a plugin's writer for that suffix, or else as a result file.

    Raises now, and not after the solve, if the format cannot hold this instance.
    """
    suffix = PurePath(path).suffix.lower()
    offers = [] if suffix == ".json" else Catalog().writers.values()
    offer = next((offer for offer in offers if suffix in offer[0].suffixes), None)
    if offer is None:
        check_suffix(path, ".json", *(suffix for writer, _ in offers for suffix in writer.suffixes))
    elif reason := ask(offer, lambda writer: writer().refusal(instance)):
        raise InputError(reason, where=str(path))
    return Output(path, offer)


def advice_on(result: Result, deadline: Deadline) -> list[str]:
    offers = Catalog().advisors.values()
    answers = (ask(offer, lambda kind: kind().advise_within(result, deadline)) for offer in offers)
    return list(filter(None, answers))


def write_design(result: Result, path: FilePath) -> None:
    """Writes the design in the format that the suffix names, such as .csv, .graphml or .geojson.

    Args:
        result: What a solve has returned.
        path: The file's path.
    """
    result._design()
    output_for(result.instance, path).write(result)
