"""Start the real JupyterLab through the command line, and drive it in a Chromium that has no network."""

import os
import shutil
import socket
import subprocess
import sys
import time
import urllib.request
from contextlib import contextmanager

from playwright.sync_api import sync_playwright

TOKEN = "test-token"
CHROMIUM = os.environ.get("ZCOURSE_CHROMIUM") or shutil.which("chromium") or shutil.which("chromium-browser")
FLAGS = [
    "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-quic",
]
# These spare the work that nobody sees: collecting garbage, animations, an emulated GPU, each window's toolbar.
# The benchmarks go without, to measure the browser as a student has it.
THRIFT = [
    "--js-flags=--initial-old-space-size=1024 --min-semi-space-size=32",
    "--force-prefers-reduced-motion",
    "--disable-gpu",
    "--disable-features=WebUIOmniboxPopup,WebUIOmniboxAimPopup,WebUIOmniboxFullPopup,InitialWebUI,"
    "PreloadTopChromeWebUI,SpareRendererForSitePerProcess,PaintHolding,Translate,OptimizationHints,HttpsUpgrades",
]
# Left to itself Playwright polls at each frame, and so has the browser draw frames for as long as it waits.
POLLING_MS = 50


@contextmanager
def chromium(flags=(), env=None):
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=CHROMIUM, args=[*FLAGS, *flags], env=env)
        yield browser
        browser.close()


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextmanager
def server(*arguments, command=(sys.executable, "-m", "zcourse"), env=None):
    """Run a command that starts Jupyter, and yield its address."""
    port = free_port()
    flags = ["--no-browser", f"--port={port}", "--ServerApp.port_retries=0", "--log-level=ERROR"]
    environment = os.environ | {"JUPYTER_TOKEN": TOKEN} | (env or {})
    process = subprocess.Popen([*map(str, (*command, *arguments)), *flags], env=environment, stdout=subprocess.DEVNULL)
    address = f"http://127.0.0.1:{port}"
    try:
        for _ in range(600):
            assert process.poll() is None, "Jupyter stopped"
            try:
                urllib.request.build_opener(urllib.request.ProxyHandler({})).open(f"{address}/api", timeout=5).close()
                break
            except OSError:
                time.sleep(0.2)
        yield address
    finally:
        process.terminate()
        process.wait(60)


def new_page(browser, **options):
    page = browser.new_context(**{"viewport": {"width": 1280, "height": 720}} | options).new_page()
    page.set_default_timeout(60_000)
    return page


def open_notebook(page, address, path):
    """Open a notebook alone in a fresh workspace, and wait until it is alive."""
    page.goto(f"{address}/lab/workspaces/w{time.monotonic_ns()}/tree/{path}?token={TOKEN}")
    return alive(page, path)


def wait_for_kernel(page):
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.connectionStatus === 'connected'"
    )
    page.wait_for_selector("#jupyterlab-splash", state="detached")


def alive(page, path):
    """The panel of a notebook of the course, once it is on show and has woken."""
    woken = """(path) => {
      const panel = window.jupyterapp?.shell.currentWidget;
      return panel?.context?.path === path && panel.node.dataset.zcourse === "awake" && panel.id;
    }"""
    panel = page.wait_for_function(woken, arg=path, polling=POLLING_MS).json_value()
    page.wait_for_selector("#jupyterlab-splash", state="detached")
    return page.locator(f"[id='{panel}']")


def command(page, name, arguments=None):
    page.evaluate("async ([name, args]) => { await jupyterapp.commands.execute(name, args ?? {}); }", [name, arguments])


def switch_to(page, path):
    """Open a notebook in place of those that are open, in a JupyterLab that has loaded."""
    close_others = """(path) => {
      for (const panel of [...jupyterapp.shell.widgets("main")]) if (panel.context?.path !== path) panel.dispose();
    }"""
    page.evaluate(close_others, path)
    command(page, "docmanager:open", {"path": path})
    return alive(page, path)


def visit(page, address, path):
    """Open a notebook alone, and load JupyterLab only if the page has not."""
    return switch_to(page, path) if page.url.startswith(address) else open_notebook(page, address, path)


@contextmanager
def course(folder, *arguments):
    """`zcourse lab` on `folder`, or another command, with the application exposed to tests."""
    with server(*(arguments or ["lab"]), folder, "--expose-app-in-browser") as address:
        yield address
