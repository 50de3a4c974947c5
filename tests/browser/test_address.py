"""The address that `lab` and `present` print, opened exactly as printed."""

import os
import re
import socket
import subprocess
import sys

import pytest


@pytest.mark.parametrize(
    ("arguments", "sign"),
    [
        (["lab"], ".jp-Notebook h1"),
        (["present", "18", "--ServerApp.base_url=/corso/"], "body[data-zcourse-slides=ready]"),
    ],
)
def test_the_one_printed_address_works_when_the_port_is_busy(page, tmp_path, arguments, sign):
    environment = {name: value for name, value in os.environ.items() if name != "JUPYTER_TOKEN"}
    with socket.create_server(("127.0.0.1", 0)) as busy:
        port = busy.getsockname()[1]
        with subprocess.Popen(
            [sys.executable, "-m", "zcourse", *arguments, tmp_path, "--no-browser", f"--port={port}"],
            env=environment | {"PYTHONUTF8": "1"},
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
        ) as process:
            try:
                said = ""
                while "Ctrl+C" not in said:
                    line = process.stdout.readline()
                    assert line, said
                    said += line
                [address] = re.findall(r"(?:http|file):\S+", said)
                assert "copia questo indirizzo" in said
                assert f":{port}/" not in address
                page.goto(address)
                page.wait_for_selector(sign, state="attached")
            finally:
                process.terminate()
                process.communicate(timeout=60)
