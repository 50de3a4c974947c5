"""The start of Python in a site's worker."""

from __future__ import annotations

import importlib
import json
import sys
from collections.abc import Callable, Collection, Sequence
from importlib.machinery import ModuleSpec, PathFinder

from zcourse.files import content
from zcourse.hosts.site.host import Host


class _Later:
    """An import finder of last resort: it has the page fetch the modules that few pages need, SymPy above all."""

    def __init__(self, names: Collection[str], fetch: Callable[[], None]) -> None:
        self._names, self._fetch = names, fetch

    def find_spec(self, name: str, path: Sequence[str] | None = None, _: object = None, /) -> ModuleSpec | None:
        if name not in self._names and not name.startswith("encodings."):
            return None
        self._fetch()
        importlib.invalidate_caches()
        return PathFinder.find_spec(name, path)


def start(fetch_later: Callable[[], None]) -> Callable[[str], str]:
    """Return the function that answers the page's requests. `fetch_later` must fetch and unpack the `later` pack."""
    settings = json.loads((content() / "site.json").read_bytes())
    sys.meta_path.append(_Later(settings["later"], fetch_later))
    return Host(settings).handle
