"""Reading and writing whole files, with errors that a user can act on."""

import os
import secrets
import shutil
from pathlib import Path

from .errors import InputError

FilePath = str | os.PathLike[str]


def read_bytes(path: FilePath) -> bytes:
    try:
        return Path(path).read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}", where=str(path)) from None


def check_writable(path: FilePath, *, inputs: tuple[FilePath, ...] = ()) -> None:
    """Finds out before the work, not after it, whether `write_file` will be refused."""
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


def write_file(path: FilePath, content: str | bytes) -> None:
    """Replaces the file in one step: whatever happens, it holds the old content or the new."""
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
