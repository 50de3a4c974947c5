"""A Jupyter notebook as a value: read from anyone's file, or made by the course."""

from __future__ import annotations

import hashlib
import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from zcourse.files import decode

Json = dict[str, Any]
"""A JSON object of the notebook format."""

_MAX_CELL = 300_000


def _object_at(parent: Json, key: str) -> Json:
    """The JSON object under a key; an empty one if something else, or nothing, is there."""
    value = parent.get(key)
    return value if isinstance(value, dict) else {}


@dataclass
class Cell:
    """One cell. `stored` is its JSON, of which only the source is replaced when it is written back."""

    source: str
    stored: Json

    @classmethod
    def from_json(cls, stored: Json) -> Cell:
        """Read a cell whose source is a string, a list of lines, or missing."""
        source = stored.get("source", stored.get("input"))
        return cls("".join(map(str, source)) if isinstance(source, list) else str(source or ""), stored)

    @property
    def cell_type(self) -> str:
        """`code`, `markdown` or `raw`, unless the file is damaged."""
        return str(self.stored.get("cell_type"))

    @property
    def metadata(self) -> Json:
        """Its tags, its slide type and the like."""
        return _object_at(self.stored, "metadata")

    @property
    def slide_type(self) -> str | None:
        """Its part in a slideshow, if it was given one."""
        return _object_at(self.metadata, "slideshow").get("slide_type")

    @property
    def outputs(self) -> list[Json]:
        """Its stored outputs, unchecked."""
        outputs: list[Json] = self.stored.get("outputs", [])
        return outputs

    @property
    def text(self) -> str:
        """The source as the grader reads it: of bounded length, with Unix line ends and no byte order marks."""
        return self.source[:_MAX_CELL].replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "")


def text_cell(source: str) -> Cell:
    """Make a Markdown cell."""
    return Cell(source, {"cell_type": "markdown", "metadata": {}})


def code_cell(source: str, hidden: bool = False) -> Cell:
    """Make a code cell that has not run, and that a stray key cannot delete."""
    metadata = {"deletable": False, **({"jupyter": {"source_hidden": True}} if hidden else {})}
    return Cell(source, {"cell_type": "code", "execution_count": None, "metadata": metadata, "outputs": []})


def with_ids(cells: Iterable[Cell]) -> list[Cell]:
    """Copy cells, giving each a digest of its source as its id, so that a rebuild changes no more than it must."""
    by_id: dict[str, Cell] = {}
    for cell in cells:
        key = cell.source
        while (key := hashlib.sha256(key.encode(errors="replace")).hexdigest()[:8]) in by_id:
            pass  # An earlier cell has the same source: digest the digest.
        by_id[key] = Cell(cell.source, {**cell.stored, "id": key})
    return list(by_id.values())


@dataclass
class Notebook:
    """A notebook. `stored` is its JSON, of which only the cells are replaced when it is written back."""

    cells: list[Cell] = field(default_factory=list)
    stored: Json = field(default_factory=dict)

    @classmethod
    def new(cls, cells: Iterable[Cell], stamp: Mapping[str, object]) -> Notebook:
        """Make a notebook of the course, with `stamp` under `metadata.zcourse`."""
        metadata = {
            "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
            "language_info": {"name": "python"},
            "zcourse": {"format": 1, **stamp},
        }
        return cls(with_ids(cells), {"metadata": metadata, "nbformat": 4, "nbformat_minor": 5})

    @classmethod
    def from_json(cls, stored: Json) -> Notebook:
        """Wrap parsed JSON without copying it, skipping whatever is not a cell in its list of cells."""
        return cls([Cell.from_json(cell) for cell in stored.get("cells", []) if isinstance(cell, dict)], stored)

    @classmethod
    def load(cls, data: bytes) -> Notebook:
        """Read a file in any encoding. Raise `ValueError` unless it is a notebook whose cells all have a type."""
        try:
            stored = json.loads(decode(data)[0])
            if all(cell["cell_type"] for cell in stored["cells"]):
                return cls.from_json(stored)
        except (KeyError, TypeError, RecursionError):
            pass
        raise ValueError("not a notebook")

    @property
    def metadata(self) -> Json:
        """The notebook's own metadata."""
        return _object_at(self.stored, "metadata")

    @property
    def stamp(self) -> Json:
        """What the course wrote in the metadata: the format and, for a sheet, its name and revision."""
        return _object_at(self.metadata, "zcourse")

    @property
    def code_cells(self) -> list[Cell]:
        """The cells that can be run, in order."""
        return [cell for cell in self.cells if cell.cell_type == "code"]

    @property
    def code(self) -> list[str]:
        """The source of each code cell."""
        return [cell.source for cell in self.code_cells]

    def as_json(self) -> Json:
        """Return the notebook in Jupyter's format."""
        return {**self.stored, "cells": [{**cell.stored, "source": cell.source} for cell in self.cells]}

    def dumps(self) -> str:
        """Return the text of an .ipynb file."""
        return json.dumps(self.as_json(), indent=1)
