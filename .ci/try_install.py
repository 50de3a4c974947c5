"""Install the course in a new environment outside the checkout, and use it.

With no argument it builds and tries the wheel; an argument is another thing to install, such as git+file://….
"""

import json
import os
import subprocess
import sys
import tempfile
import urllib.request
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT))

from tests.browser.lab import TOKEN, server  # noqa: E402

WIDGET = "application/vnd.jupyter.widget-view+json"


def run(*command):
    subprocess.run([str(word) for word in command], check=True)


def api(address, path, body=None):
    data = body and json.dumps(body).encode()
    request = urllib.request.Request(
        f"{address}/api/contents/{path}?token={TOKEN}", data, method="PUT" if body else "GET"
    )
    with urllib.request.build_opener(urllib.request.ProxyHandler({})).open(request) as response:
        return json.load(response)


with tempfile.TemporaryDirectory() as folder:
    os.chdir(folder)
    uv, programs = (sys.executable, "-m", "uv", "--quiet"), Path(folder, "env/bin")
    if not sys.argv[1:]:
        run(*uv, "build", "--wheel", "--out-dir", "dist", ROOT)
    run(*uv, "venv", "--python", sys.executable, "env")
    run(
        *uv,
        "pip",
        "install",
        "--python",
        "env",
        "-c",
        ROOT / "constraints.txt",
        *(sys.argv[1:] or Path("dist").glob("*.whl")),
    )

    run(programs / "zcourse", "export", "-o", "book")
    assert len(list(Path("book").rglob("*.html"))) == 38
    run(programs / "zcourse", "grade", ROOT / "docs/esempio/classe_sintetica.zip", "-o", "marks")
    assert Path("marks/voti.csv").read_text(encoding="utf-8").count(";ok;") == 10
    with server("lab", "copy", command=[programs / "zcourse"]) as address:
        assert [len(api(address, name)["content"]) for name in ("notebooks", "exercises", "solutions")] == [19] * 3

    # A plain JupyterLab runs a lesson, and saves it without dead widgets.
    run(programs / "jupyter", "execute", "--inplace", "copy/notebooks/06_poli_e_tempo.ipynb")
    with server("lab", "--allow-root", "copy", command=[programs / "jupyter"]) as address:
        lesson = api(address, "notebooks/06_poli_e_tempo.ipynb")
        assert WIDGET in json.dumps(lesson)
        api(address, "saved.ipynb", {"type": "notebook", "content": lesson["content"]})
        assert WIDGET not in Path("copy/saved.ipynb").read_text(encoding="utf-8")
print("The installed course works.")
