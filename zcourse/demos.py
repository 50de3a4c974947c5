"""The live demos of the lessons: `demos.roc_slider("z/(z-2)")`. `dir(demos)` lists them."""

from collections.abc import Callable
from functools import partial, update_wrapper

from zcourse.gallery.catalog import find, homes
from zcourse.widgets.live import Demo


def __getattr__(name: str) -> Callable[..., Demo]:
    if name.startswith("_") or name not in homes("demo"):
        raise AttributeError(f"La demo «{name}» non esiste: dir(demos) le elenca tutte.")
    return update_wrapper(partial(Demo, find("demo", name)), find("demo", name))


def __dir__() -> list[str]:
    return sorted(homes("demo"))
