"""Reading and writing whole files, with errors that a user can act on."""

import gzip
import io
import os
import re
import secrets
import shutil
import sys
import traceback
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from pathlib import Path
from typing import IO

from .errors import InputError

FilePath = str | os.PathLike[str]

STANDARD_INPUT = "-"
MOST_BYTES = 256 << 20
"""The most bytes that an input file may have, also once it is unpacked."""

# Another program would open a file with such a name, and expect its own format in it.
_WELL_KNOWN = frozenset(
    f".{suffix}"
    for group in (
        "csv tsv xls xlsx xlsm xlsb ods numbers parquet feather arrow dbf sqlite db sql h5 hdf5",
        "pdf doc docx odt rtf ppt pptx odp tex md html htm xml yaml yml toml json pkl pickle mat",
        "svg png jpg jpeg gif bmp tif tiff webp eps ps dxf dwg vsdx drawio",
        "geojson topojson kml kmz gpx gpkg shp fgb wkt osm",
        "graphml gml gexf dot gv xgmml sif stp tsp lp mps npy npz rds",
        "zip gz tgz bz2 xz zst 7z tar",
    )
    for suffix in group.split()
)


def read_bytes(path: FilePath) -> bytes:
    """The content of a file or of standard input, unpacked if it is gzipped."""
    try:
        with (
            nullcontext(sys.stdin.buffer)
            if path == STANDARD_INPUT
            else Path(path).open("rb") as file
        ):
            data = _up_to_the_limit(file, path)
        return (
            _up_to_the_limit(gzip.open(io.BytesIO(data)), path) if data[:2] == b"\x1f\x8b" else data
        )
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"cannot be unpacked: {error}", where=str(path)) from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", where=str(path)) from None


def _up_to_the_limit(stream: IO[bytes] | gzip.GzipFile, path: FilePath) -> bytes:
    chunks = []
    while chunk := stream.read(1 << 20):
        chunks.append(chunk)
        if len(chunks) << 20 > MOST_BYTES:
            raise InputError(
                f"its content is above the limit of {MOST_BYTES >> 20} MiB", where=str(path)
            )
    return b"".join(chunks)


@contextmanager
def within_memory(path: FilePath) -> Iterator[None]:
    """A file that keeps to every limit can still be too much for this process."""
    try:
        yield
    except MemoryError as error:
        traceback.clear_frames(error.__traceback__)  # they hold what was read
        raise InputError("there is not enough memory to read it", where=str(path)) from None


def spreadsheet_text(cell: str) -> str:
    """A spreadsheet runs what starts like a formula, unless an apostrophe marks it as text.

    Args:
        cell: A user's text.
    """
    is_number = re.fullmatch(r"[+-][0-9.]+(e[+-]?[0-9]+)?", cell)
    return f"'{cell}" if cell.lstrip()[:1] in ("=", "+", "-", "@") and not is_number else cell


def check_writable(path: FilePath, *, inputs: tuple[FilePath, ...] = ()) -> None:
    """Finds out before the work, not after it, whether `write_file` will be refused.

    Args:
        path: The file's path.
        inputs: Files that must not be replaced.
    """
    target = Path(path)
    try:
        if target.is_dir():
            raise InputError("is a folder; name a file to write", where=str(path))
        if target.exists() and any(Path(p).exists() and target.samefile(p) for p in inputs):
            raise InputError("is the input; write to another file", where=str(path))
        if not _is_stream(target):
            probe = _beside(target.resolve())
            probe.touch()
            probe.unlink()
    except OSError as error:
        raise _unwritable(path, error) from None


def check_suffix(path: FilePath | None, *written: str) -> None:
    """Refuses a name that promises a well-known format, unless that is one of those `written`.

    Args:
        path: The file's path.
        *written: The suffixes of the formats that the command can write.
    """
    suffix = Path(path or "").suffix.lower()
    if suffix in _WELL_KNOWN and suffix not in written:
        cause = f"the format {suffix} cannot be written here; end the name in {', '.join(written)}"
        raise InputError(cause, where=str(path))


def write_file(path: FilePath, content: str | bytes) -> None:
    """Replaces the file in one step: whatever happens, it holds the old content or the new.

    Args:
        path: The file's path.
        content: Bytes, or text to write as UTF-8.
    """
    data = content.encode() if isinstance(content, str) else content
    try:
        if _is_stream(Path(path)):
            Path(path).write_bytes(data)
        else:
            _replace(Path(path).resolve(), data)
    except OSError as error:
        raise _unwritable(path, error) from None


def _replace(target: Path, data: bytes) -> None:
    draft = _beside(target)
    try:
        with draft.open("xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)
        draft.replace(target)
    finally:
        draft.unlink(missing_ok=True)


def _is_stream(target: Path) -> bool:
    """A device or a pipe is written to, never replaced."""
    return target.exists() and not target.is_file()


def _beside(target: Path) -> Path:
    return target.with_name(f".{target.name[:40]}.{secrets.token_hex(4)}.tmp")


def _unwritable(path: FilePath, error: OSError) -> InputError:
    return InputError(f"cannot be written: {error.strerror}", where=str(path))
