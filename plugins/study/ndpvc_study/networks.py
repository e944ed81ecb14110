"""A study's networks: files, or members of generated sets."""

import base64
import glob
import hashlib
import itertools
import json
import tempfile
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

import attrs

import ndpvc
from ndpvc import InputError


@attrs.frozen(eq=False)
class Origin:
    """`columns` describe it in reports. `digest` changes whenever the network may have."""

    label: str
    columns: dict[str, Any]
    digest: str
    path: Path | None = None
    recipe: Mapping[str, Any] | None = None

    def packed(self) -> dict[str, Any]:
        """All that a worker without this disk needs."""
        if self.path is None:
            return {"recipe": self.recipe}
        return {"name": self.path.name, "data": base64.b64encode(self.path.read_bytes()).decode()}


def unpack(packed: Mapping[str, Any], options: Mapping[str, Any]) -> ndpvc.Instance:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, packed.get("name", "generated.json"))
        if recipe := packed.get("recipe"):
            ndpvc.write(ndpvc.generate(**recipe), path)
        else:
            path.write_bytes(base64.b64decode(packed["data"]))
        try:
            return ndpvc.read(path, **options)
        except InputError as error:
            error.where = error.where.replace(str(path), path.name)
            raise


def find_origins(entries: tuple[Any, ...], study_path: str) -> list[Origin]:
    origins: dict[str, Origin] = {}
    for index, entry in enumerate(entries):
        if isinstance(entry, dict) and "set" in entry:
            found = list(_generated(entry))
        elif isinstance(entry, str):
            found = list(_files(entry, Path(study_path).parent))
        else:
            cause = 'expected a file pattern, or a table such as { set = "C-1", seed = [1, 2] }'
            raise InputError(cause, where=study_path, path=("instances", index))
        if not found:
            raise InputError(
                f"nothing matches {entry}", where=study_path, path=("instances", index)
            )
        origins |= {origin.label: origin for origin in found}
    return list(origins.values())


def _files(pattern: str, folder: Path) -> Iterator[Origin]:
    literal = (folder / pattern).is_file()
    names = [pattern] if literal else glob.glob(pattern, root_dir=folder, recursive=True)  # noqa: PTH207
    for name in sorted(names):
        if (path := folder / name).is_file():
            try:
                digest = hashlib.sha256(path.read_bytes()).hexdigest()
            except OSError as error:
                raise InputError(f"cannot be read: {error.strerror}", where=str(path)) from None
            yield Origin(name, {"set": pattern}, digest, path)


def _generated(entry: dict[str, Any]) -> Iterator[Origin]:
    """Every combination of the values that are lists."""
    choices = {key: value if isinstance(value, list) else [value] for key, value in entry.items()}
    choices["seed"] = choices.pop("seeds", []) or choices.get("seed", [1])
    for values in itertools.product(*choices.values()):
        options = dict(zip(choices, values, strict=True))
        name, seed = str(options.pop("set")), options.pop("seed")
        recipe = {"name": name, "seed": seed, **options}
        label = " ".join([f"{name}.{seed}", *(f"{key}={value}" for key, value in options.items())])
        columns = {"set": name, "network": f"{name}.{seed}", **options}
        yield Origin(label, columns, json.dumps(recipe, sort_keys=True, default=str), recipe=recipe)
