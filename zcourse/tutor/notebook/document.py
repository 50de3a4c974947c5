"""A notebook of the course as plain data."""

from __future__ import annotations

import hashlib
from collections.abc import Iterable, Mapping
from typing import Any

Cell = dict[str, Any]
Notebook = dict[str, Any]


def text_cell(source: str) -> Cell:
    """Markdown."""
    return {"cell_type": "markdown", "metadata": {}, "source": source}


def code_cell(source: str, hidden: bool = False) -> Cell:
    """Code not yet run, which a stray key cannot delete."""
    metadata = {"deletable": False, **({"jupyter": {"source_hidden": True}} if hidden else {})}
    return {"cell_type": "code", "execution_count": None, "metadata": metadata, "outputs": [], "source": source}


def cell_ids(sources: Iterable[str]) -> list[str]:
    """A distinct digest for each cell."""
    ids: list[str] = []
    for key in sources:
        while (key := hashlib.sha256(key.encode(errors="replace")).hexdigest()[:8]) in ids:
            pass
        ids.append(key)
    return ids


def notebook(cells: Iterable[Mapping[str, Any]], stamp: Mapping[str, Any]) -> Notebook:
    """Cell ids depend only on the content, so a rebuild changes no more than it must."""
    listed = list(cells)
    ids = cell_ids(cell["source"] for cell in listed)
    return {
        "cells": [{**cell, "id": key} for cell, key in zip(listed, ids, strict=True)],
        "metadata": {
            "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
            "language_info": {"name": "python"},
            "zcourse": {"format": 1, **stamp},
        },
        "nbformat": 4,
        "nbformat_minor": 5,
    }
