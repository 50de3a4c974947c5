"""The static figures of the lessons: `figures.pair("0,5^n u(n)")`. `dir(figures)` lists them."""

from zcourse.scenes.catalog import Draw, catalog


def __getattr__(name: str) -> Draw:
    if name.startswith("_") or name not in catalog("figure"):
        raise AttributeError(f"La figura «{name}» non esiste: dir(figures) le elenca tutte.")
    return catalog("figure")[name]


def __dir__() -> list[str]:
    return sorted(catalog("figure"))
