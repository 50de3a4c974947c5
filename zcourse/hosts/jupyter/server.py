"""A Jupyter server extension: it says what runs on opening, serves the font, and saves notebooks without widgets."""

from __future__ import annotations

from dataclasses import asdict
from pathlib import Path
from typing import Any

from jupyter_server.auth.decorator import authorized
from jupyter_server.base.handlers import APIHandler, FileFindHandler
from jupyter_server.utils import url_path_join
from tornado import web

from zcourse.hosts.jupyter import waking
from zcourse.hosts.jupyter.folder import FolderStore
from zcourse.hosts.jupyter.workspace import place_of
from zcourse.tutor import font
from zcourse.tutor.notebook.document import Notebook
from zcourse.tutor.progress.memory import Memory

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def strip_widgets(notebook: Notebook) -> None:
    """Remove our views, and every widget from a notebook of the course: its model would be gone on reopening.

    A demo keeps its picture. A box leaves nothing, since its verdict would be that of an earlier answer.
    """
    ours = "zcourse" in notebook.metadata
    if ours:
        notebook.metadata.pop("widgets", None)
    for cell in notebook.cells:
        for output in list(cell.outputs):
            stamp = output.get("metadata", {}).get("zcourse")
            if isinstance(stamp, dict) and stamp.pop("token", None) and stamp.get("fleeting"):
                cell.outputs.remove(output)
            elif ours or stamp is not None:
                output.get("data", {}).pop(WIDGET_VIEW, None)


def before_saving(model: dict[str, Any], **_: object) -> None:
    """Strip the widgets from a notebook that is about to be saved: the contents manager's `pre_save_hook`."""
    if model.get("type") == "notebook" and isinstance(model.get("content"), dict):
        strip_widgets(Notebook.from_json(model["content"]))


def opened(path: Path, sources: list[str], done: list[int]) -> dict[str, Any]:
    """Note that a notebook is being looked at, and say how to bring it alive."""
    folder, page = place_of(path)
    if page:
        with Memory(FolderStore(folder)).editing() as progress:
            progress.visit(page)
            sources = waking.with_matricola(sources, page, progress)
    attach = f"__import__('zcourse.hosts.jupyter.kernel', fromlist=['attach']).attach({str(path)!a})"
    return {**asdict(waking.plan(sources, done)), "sources": sources, "guard": waking.GUARD, "attach": attach}


class PageHandler(APIHandler):
    """`POST /zcourse/page` with a notebook's path and its code cells."""

    auth_resource = "contents"

    @web.authenticated
    @authorized
    def post(self) -> None:
        """Reply with the plan for the notebook, or refuse a malformed request."""
        match self.get_json_body():
            case {"path": str(name), "sources": list(sources), "done": list(done)} if (
                all(isinstance(source, str) for source in sources)
                and ".." not in Path(name).parts
                and not Path(name).anchor
            ):
                self.finish(opened(Path(self.serverapp.root_dir if self.serverapp else "") / name, sources, done))
            case _:
                raise web.HTTPError(400)


def _jupyter_server_extension_points() -> list[dict[str, str]]:
    return [{"module": __name__}]


def _load_jupyter_server_extension(server: Any) -> None:
    server.contents_manager.register_pre_save_hook(before_saving)
    root = url_path_join(server.base_url, "zcourse")
    font_files = (rf"{root}/font/(\w+\.(?:css|woff2))", FileFindHandler, {"path": str(font.FOLDER)})
    server.web_app.add_handlers(".*$", [(f"{root}/page", PageHandler), font_files])
