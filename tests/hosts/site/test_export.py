"""A live export: what it refuses, downloads, replaces and serves."""

import hashlib
import json
import re
import shutil
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path
from urllib.request import ProxyHandler, build_opener

import pytest

from zcourse.cli import main
from zcourse.errors import ZCourseError
from zcourse.files import write_whole
from zcourse.hosts.site import downloads, export, serving

ROOT = Path(__file__).parents[3]
SHEET = str(ROOT / "docs/esempio/verifica.toml")


@pytest.fixture(autouse=True)
def no_clients(tmp_path, monkeypatch):
    monkeypatch.setenv("ZCOURSE_CACHE", str(tmp_path / "cache"))
    monkeypatch.setenv("PATH", str(tmp_path))


def client(monkeypatch, code):
    monkeypatch.setattr(downloads, "_command", lambda _: [sys.executable, "-c", code])


def test_the_site_runs_the_versions_that_the_tests_do():
    pinned = re.findall(r"(?m)^([\w.-]+)==(\S+)", (ROOT / "constraints.txt").read_text(encoding="utf-8"))
    assert [pin.name for pin in downloads.pins() if (pin.name, pin.version) not in pinned] == ["pyodide"]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (["--live"], "installa Node.js"),
        (["--sheet", SHEET], "aggiungi --live"),
        (["--live", "--sheet", SHEET, "--sheet", SHEET], "lo stesso nome"),
        (["--live", "--sheet", "manca.toml"], "non esiste"),
    ],
)
def test_a_refusal_names_its_cause(options, said, tmp_path, capsys):
    assert main(["export", "-o", str(tmp_path / "sito"), *options]) == 1
    assert said in capsys.readouterr().err
    assert not (tmp_path / "sito").exists()


@pytest.mark.parametrize("name", ["index.html", "sw.js"])
def test_someone_elses_site_is_not_overwritten(name, tmp_path, capsys):
    (tmp_path / name).write_text("mio")
    assert main(["export", "--live", "-o", str(tmp_path)]) == 1
    assert "non è del corso" in capsys.readouterr().err


def test_a_download_is_checked_and_then_kept(monkeypatch):
    pin = replace(downloads.pins()[0], sha256=hashlib.sha256(b"right").hexdigest())
    client(monkeypatch, "raise SystemExit('no route')")
    with pytest.raises(ZCourseError, match=r"(?s)controlla la rete.*no route"):
        downloads.fetched(pin)
    client(monkeypatch, "open('a.tgz', 'w').write('wrong')")
    with pytest.raises(ZCourseError, match="impronta"):
        downloads.fetched(pin)
    client(monkeypatch, "open('a.tgz', 'w').write('right')")
    downloads.fetched(pin).write_bytes(b"rotted")
    assert downloads.fetched(pin).read_bytes() == b"right"
    client(monkeypatch, "raise SystemExit('no route')")
    assert downloads.fetched(pin).read_bytes() == b"right"


def test_a_site_is_served_on_this_computer_until_ctrl_c(tmp_path, monkeypatch):
    def fetch(address):
        with build_opener(ProxyHandler({})).open(f"{address}a.js") as reply:
            return address, reply.headers["Content-Type"], reply.read()

    def one_request(server):
        server.handle_request()
        seen[0].result(timeout=30)
        raise KeyboardInterrupt

    (tmp_path / "a.js").write_text("1")
    with ThreadPoolExecutor() as pool:
        seen = []
        monkeypatch.setattr(serving.webbrowser, "open", lambda address: seen.append(pool.submit(fetch, address)))
        monkeypatch.setattr(serving.ThreadingHTTPServer, "serve_forever", one_request)
        serving.serve(tmp_path, 0)
    address, *reply = seen[0].result()
    assert (address.startswith("http://127.0.0.1:"), reply) == (True, ["text/javascript", b"1"])


def test_a_busy_port_is_refused(tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as busy, pytest.raises(ZCourseError, match="occupata"):
        serving.serve(tmp_path, busy.getsockname()[1])


def test_an_export_of_format_1_is_replaced_and_nothing_else_is(tmp_path):
    record = Path(shutil.copy(ROOT / "tests/data/site1" / export.RECORD, tmp_path))
    for name in [*json.loads(record.read_bytes())["files"], "python/mio.py"]:
        write_whole(tmp_path / name, b"old")
    export._replace(tmp_path, {"index.html": b"new"})
    left = {path.relative_to(tmp_path).as_posix() for path in tmp_path.rglob("*")}
    assert left == {export.RECORD, "index.html", "python", "python/mio.py"}
