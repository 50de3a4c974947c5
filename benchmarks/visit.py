"""From the live site's link, through its index, to a first verdict, beside a bare Pyodide that prints 1 + 1.

    python -m benchmarks.visit

Both come from a plain host on loopback that compresses nothing. A cold visit has a new browser profile; a warm one is a
new tab of that profile, once the site is kept for use offline.
"""

import shutil
import statistics
import tempfile
import time
from pathlib import Path

from playwright.sync_api import expect

from tests.browser.hosting import hosted
from tests.browser.lab import chromium, new_page
from zcourse.hosts.site import packs
from zcourse.hosts.site.export import export
from zcourse.tutor.sheets.format import ours
from zcourse.tutor.sheets.instances import problem_of

ROUNDS = 5
SHEET, EXERCISE = "09_fratti_semplici", "09-3"
BARE = {
    "index.html": "<script>new Worker('w.js', {type: 'module'}).onmessage = (e) => document.title = e.data</script>",
    "w.js": "import { loadPyodide } from './pyodide.mjs'; postMessage((await loadPyodide()).runPython('1 + 1'));",
}


def verdict(page, address):
    page.goto(address)
    page.get_by_role("link", name="Esercizi: 9.").click()
    box = page.get_by_role("region", name=f"Risposta all'esercizio {EXERCISE}")
    box.get_by_role("textbox").first.fill(problem_of(ours(SHEET), EXERCISE, "").parts["x"].key_text)
    box.get_by_role("button", name="Controlla", exact=True).click()
    expect(box.locator(".zc-verdict").first).to_have_text("✓Giusta.")


def bare(page, address):
    page.goto(f"{address}bare/index.html")
    page.wait_for_function("document.title === '2'")


def measured(visit, page, host):
    """Seconds, and the megabytes that the host has sent."""
    host.sent.clear()
    started = time.perf_counter()
    visit(page, host.address)
    return time.perf_counter() - started, sum(size for _, size in host.sent) / 1e6


def main():
    found = {}
    with tempfile.TemporaryDirectory() as folder, chromium() as browser:
        export(Path(folder), solutions=False)
        peer = shutil.copytree(packs._libraries() / "pyodide", Path(folder, "bare"))
        for name, text in BARE.items():
            (peer / name).write_text(text)
        with hosted(folder) as host:
            for visit in [verdict, bare] * ROUNDS:
                page = new_page(browser)
                found.setdefault(f"{visit.__name__}, cold", []).append(measured(visit, page, host))
                if visit is verdict:
                    page.wait_for_selector("html[data-offline=ready]", state="attached")
                    whole = sum(size for _, size in host.sent) / 1e6
                    page.evaluate("localStorage.clear()")
                again = page.context.new_page()
                page.close()
                found.setdefault(f"{visit.__name__}, warm", []).append(measured(visit, again, host))
                again.context.close()
    for name, runs in found.items():
        seconds, megabytes = zip(*runs, strict=True)
        print(
            f"{name}: median {statistics.median(seconds):.1f} s, slowest {max(seconds):.1f} s, {max(megabytes):.1f} MB"
        )
    print(f"the whole site, for use offline: {whole:.1f} MB")


if __name__ == "__main__":
    main()
