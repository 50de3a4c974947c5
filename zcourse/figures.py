"""The static figures of the lessons: `figures.pair("0,5^n u(n)")`. `dir(figures)` lists them."""

from zcourse.gallery.catalog import Draw, find, homes


def __getattr__(name: str) -> Draw:
    if name.startswith("_") or name not in homes("figure"):
        raise AttributeError(f"La figura «{name}» non esiste: dir(figures) le elenca tutte.")
    return find("figure", name)


def __dir__() -> list[str]:
    return sorted(homes("figure"))
