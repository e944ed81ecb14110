"""Reads back a design, from any file that holds one."""

from pathlib import PurePath

import attrs

from ..compose.catalog import Catalog
from ..contract.source import Source
from ..errors import located
from ..files import FilePath, read_bytes, within_memory
from ..model.design import Design
from ..model.design_file import DesignFile
from ..model.instance import Instance
from .formats import Offer, ask


@attrs.frozen
class _Exported(DesignFile):
    """A file in a writer's format. It holds no requirements, and is read against the instance."""

    source: Source
    offer: Offer

    def design_for(self, instance: Instance) -> Design:
        with within_memory(self.where), located(self.where):
            design: Design | None = ask(self.offer, lambda kind: kind().read(self.source, instance))
            if design is None:
                raise self.source.error(
                    f"a {self.source.suffix} file shows a design, but cannot be read as one; "
                    "give the result that `solve -o result.json` writes"
                )
            return design.completed(instance)


def open_design(path: FilePath, or_none: bool = False) -> DesignFile:
    """The suffix chooses the format, as it does for writing. A result is one under any name.

    With `or_none`, an infeasible result will do too.
    """
    with within_memory(path):
        source = Source(str(path), read_bytes(path))
        is_result = source.head.startswith("{") and b'"FeatureCollection"' not in source.data
        plain = is_result or PurePath(path).suffix.lower() == ".json"
        offers = () if plain else Catalog().writers.values()
        if offer := next((offer for offer in offers if source.suffix in offer[0].suffixes), None):
            return _Exported(source.path, Design(()), {}, None, None, None, source, offer)
        return DesignFile.parse(source.data, source.path, or_none)


def read_design(path: FilePath, instance: Instance) -> Design:
    """The design in a result file, or in a file that `write_design` wrote for this instance.

    Args:
        path: The file's path.
        instance: The network with its demands and requirements.
    """
    return open_design(path).design_for(instance)
