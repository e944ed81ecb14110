"""The store: one SQLite file with a row per run. docs/studies.md lists its columns."""

import json
import sqlite3
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from ndpvc import InputError

from .plan import Run

VERSION = 1
_APPLICATION_ID = 0x4E445056  # "NDPV"
_PLAIN = ("status", "message", "instance_hash", "cost", "bound", "seconds", "nodes", "root_bound")
_JSON = ("requirements", "strategies", "trace", "edges", "upgraded")
_SHARED = ("composition", "versions", "machine")
_SCHEMA = f"""
BEGIN IMMEDIATE;
CREATE TABLE IF NOT EXISTS documents (id INTEGER PRIMARY KEY, json TEXT UNIQUE NOT NULL);
CREATE TABLE IF NOT EXISTS runs (
    key TEXT PRIMARY KEY, instance TEXT NOT NULL, config TEXT NOT NULL, seed INTEGER NOT NULL,
    vary TEXT NOT NULL, finished TEXT NOT NULL DEFAULT CURRENT_TIMESTAMP,
    status TEXT NOT NULL, message TEXT, instance_hash TEXT,
    cost REAL, bound REAL, seconds REAL, nodes INTEGER, root_bound REAL,
    requirements TEXT, strategies TEXT, trace TEXT, edges TEXT, upgraded TEXT,
    composition INTEGER REFERENCES documents, versions INTEGER REFERENCES documents,
    machine INTEGER REFERENCES documents
);
PRAGMA application_id = {_APPLICATION_ID};
PRAGMA user_version = {VERSION};
COMMIT;
"""


class Store:
    def __init__(self, connection: sqlite3.Connection) -> None:
        self._db = connection

    def statuses(self) -> dict[str, str]:
        return dict(self._db.execute("SELECT key, status FROM runs"))

    def outcomes(self) -> Iterator[tuple[Any, ...]]:
        """Each row's key, its plain columns in the order of `_PLAIN`, and its `strategies`."""
        return self._db.execute(f"SELECT key, {', '.join(_PLAIN)}, strategies FROM runs")

    def record(self, run: Run, outcome: Mapping[str, Any]) -> None:
        """One transaction per run, so that a kill at any moment loses only the unfinished ones."""
        with self._db:
            row = {
                "key": run.key,
                "instance": run.origin.label,
                "config": run.method.config,
                "seed": run.seed,
                "vary": json.dumps({**run.options, **run.method.settings}, default=str),
                **{column: outcome.get(column) for column in _PLAIN},
                **{column: json.dumps(outcome.get(column)) for column in _JSON},
                **{column: self._document(outcome.get(column)) for column in _SHARED},
            }
            slots = ", ".join(f":{column}" for column in row)
            self._db.execute(
                f"INSERT OR REPLACE INTO runs ({', '.join(row)}) VALUES ({slots})", row
            )

    def _document(self, content: object) -> int:
        text = [json.dumps(content)]
        self._db.execute("INSERT OR IGNORE INTO documents (json) VALUES (?)", text)
        return int(self._db.execute("SELECT id FROM documents WHERE json = ?", text).fetchone()[0])


@contextmanager
def open_store(path: Path, *, create: bool) -> Iterator[Store]:
    """Without `create`, a missing file reads as an empty store."""
    db = None
    try:
        db = sqlite3.connect(path if create or path.exists() else ":memory:", timeout=60)
        owner, version = (
            db.execute(f"PRAGMA {p}").fetchone()[0] for p in ("application_id", "user_version")
        )
        if not db.execute("SELECT 1 FROM sqlite_master").fetchone():
            db.executescript(_SCHEMA)
        elif owner != _APPLICATION_ID:
            raise InputError("this is a database, but not a study's store", where=str(path))
        elif version > VERSION:
            raise InputError(f"version {version} of the store needs a newer ndpvc", where=str(path))
        yield Store(db)
    except sqlite3.DatabaseError as error:
        raise InputError(f"cannot be used as the store: {error}", where=str(path)) from None
    finally:
        if db is not None:
            db.close()
