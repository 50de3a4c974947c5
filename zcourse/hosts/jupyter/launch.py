"""Open the course in JupyterLab, with settings of its own."""

from __future__ import annotations

import asyncio
import json
import logging
import os
import secrets
import sys
from pathlib import Path
from typing import Any
from urllib.parse import quote, urljoin

from zcourse.errors import ZCourseError
from zcourse.files import INDEX, STATE, content, write_whole
from zcourse.hosts.jupyter.extension import LABEXTENSIONS
from zcourse.hosts.jupyter.workspace import default_folder, refresh

_FIRST_SETTINGS: dict[str, dict[str, Any]] = {
    "@jupyterlab/translation-extension/plugin": {"locale": "it_IT"},
    "@jupyterlab/apputils-extension/notification": {"fetchNews": "false", "checkForUpdates": False},
    "@jupyterlab/notebook-extension/tracker": {"windowingMode": "none", "autoStartDefaultKernel": True},
}
# With -P, IPython leaves the notebook's folder off the path. Put last, its files can be imported but shadow nothing.
_FOLDER_LAST = "--IPKernelApp.code_to_run=__import__('sys').path.append('')"


def prepare(folder: Path | None) -> Path:
    """Bring the student's copy up to date, say what changed, and return it."""
    folder = (folder or default_folder()).expanduser().resolve()
    report = refresh(folder, content())
    print(f"Il corso è in {folder}")
    if report.updated:
        print(f"Ho aggiornato {len(report.updated)} file che non avevi modificato.")
    for name in report.kept:
        print(f"Hai modificato {name} e lo lascio com'è. Per avere la versione nuova, rinominalo e riavvia il corso.")
    return folder


def find_lesson(name: str, folder: Path) -> str:
    """The path of the lesson with this number or name, relative to `folder`."""
    lessons = sorted(path.stem for path in (folder / "notebooks").glob("*.ipynb"))
    wanted = Path(name).stem
    if wanted in lessons:
        found = [wanted]
    elif wanted.isdigit():
        found = [stem for stem in lessons if stem.startswith(f"{wanted.zfill(2)}_")]
    else:
        found = [stem for stem in lessons if wanted in stem]
    if len(found) != 1:
        problem = "corrisponde a più lezioni" if found else "non corrisponde a nessuna lezione"
        raise ZCourseError(f"«{name}» {problem}. Scegli tra: {', '.join(found or lessons)}.")
    return f"notebooks/{found[0]}.ipynb"


def _configure(state: Path) -> None:
    """Write the course's settings. Those that the student may have changed since are left alone."""
    for plugin, values in _FIRST_SETTINGS.items():
        if not (path := state / "settings" / f"{plugin}.jupyterlab-settings").exists():
            write_whole(path, json.dumps(values))
    kernel = {
        "argv": [sys.executable, "-P", "-m", "ipykernel_launcher", "-f", "{connection_file}", _FOLDER_LAST],
        "display_name": "Python 3",
        "language": "python",
    }
    write_whole(state / "data/kernels/python3/kernel.json", json.dumps(kernel))


def launch(folder: Path, flags: list[str], slides: str | None = None) -> None:
    """Run JupyterLab on the index, or on the lesson `slides` as a slideshow, until it is stopped."""
    state = folder / STATE
    _configure(state)
    os.environ["JUPYTER_CONFIG_DIR"] = str(state / "config")
    os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, [str(state / "data"), os.environ.get("JUPYTER_PATH")]))
    os.environ["JUPYTER_TOKEN"] = os.environ.get("JUPYTER_TOKEN") or secrets.token_hex(24)
    page = f"/lab/workspaces/presentazione/tree/{quote(slides)}?reset" if slides else f"/lab/tree/{INDEX}"
    config = {
        "ServerApp": {
            "ip": "127.0.0.1",
            "root_dir": str(folder),
            "allow_root": True,
            "jpserver_extensions": {"zcourse.hosts.jupyter.server": True},
            "tornado_settings": {"page_config_data": {"zcourseSlides": slides or ""}},
        },
        "LabApp": {
            "default_url": page,
            "user_settings_dir": str(state / "settings"),
            "workspaces_dir": str(state / "workspaces"),
            "extension_manager": "readonly",
            "news_url": None,
            "check_for_updates_class": "jupyterlab.NeverCheckForUpdate",
            "extra_labextensions_path": [str(LABEXTENSIONS)],
        },
    }
    write_whole(state / "config/jupyter_server_config.json", json.dumps(config, indent=1))
    print("Avvio JupyterLab.", flush=True)

    if "JUPYTERHUB_SERVICE_URL" in os.environ:
        # Spawned by JupyterHub, which sets the address and checks who is calling.
        os.environ["JUPYTERHUB_DEFAULT_URL"] = page
        os.execv(sys.executable, [sys.executable, "-P", "-m", "jupyterhub.singleuser", *flags])
    _serve(flags)


def end_requests(loop: asyncio.AbstractEventLoop) -> None:
    """Cancel what a stopped loop left pending: a request's worker thread lives as long as it does, and blocks exit."""
    if pending := asyncio.all_tasks(loop):
        for task in pending:
            task.cancel()
        loop.run_until_complete(asyncio.wait(pending, timeout=5))


def _serve(flags: list[str]) -> None:
    """Run JupyterLab in this process. Its own address hides the token and breaks a page's query, so we give ours."""
    from jupyter_server.serverapp import ServerApp
    from jupyterlab.labapp import LabApp
    from tornado.httputil import url_concat
    from traitlets import default

    class Server(ServerApp):
        @default("log_level")
        def _default_log_level(self) -> int:
            return logging.WARNING

        @property
        def display_url(self) -> str:
            token = self.identity_provider.token
            return url_concat(urljoin(self.connection_url, self.default_url), {"token": token} if token else None)

        def start_ioloop(self) -> None:
            self.io_loop.add_callback(self.announce)  # Runs once the port is listening.
            super().start_ioloop()
            end_requests(asyncio.get_event_loop())

        def announce(self) -> None:
            lead = "Se il corso non si apre da solo, copia" if self.open_browser else "Per aprire il corso, copia"
            print(f"{lead} questo indirizzo nel browser:\n\n    {self.display_url}\n")
            print("Lascia aperta questa finestra; per chiudere il corso premi due volte Ctrl+C.", flush=True)

    application: Any = LabApp
    application.serverapp_class = Server
    application.launch_instance(argv=flags)
