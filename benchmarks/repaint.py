"""Input-to-repaint time of the pole demo in Chromium, beside the same picture made with `interact` and matplotlib.

    python -m benchmarks.repaint

The clock runs in the page, from a key press to the first frame after the new picture is in place.
"""

import statistics
import tempfile
import time
from pathlib import Path

import nbformat
from nbformat.v4 import new_code_cell, new_notebook

from tests.browser.hosting import hosted
from tests.browser.lab import TOKEN, chromium, command, course, new_page, wait_for_kernel
from zcourse.hosts.site.export import export

ROUNDS, PRESSES = 3, 30
VIEWPORT = {"width": 1280, "height": 1200}
KERNEL = {"name": "python3", "display_name": "Python 3"}
OURS = "from zcourse import demos\ndemos.pole_to_signal()"
PEER = r"""
import matplotlib.pyplot as plt
import numpy as np
from ipywidgets import interact

@interact(x=(-1.5, 1.5, 0.05))
def draw(x=0.75):
    p, n, t = x + 0.5j, np.arange(-3, 31), np.linspace(0, 30, 61)
    A = p / (2j * p.imag)
    figure, (plane, stems) = plt.subplots(1, 2, figsize=(9, 4), width_ratios=[2, 3])
    plane.plot(np.cos(t / 4.7), np.sin(t / 4.7), "--", [x, x], [0.5, -0.5], "x", 0, 0, "o")
    plane.set(xlim=(-1.5, 1.5), ylim=(-1.5, 1.5), aspect=1, title="Piano z", xlabel="Re z", ylabel="Im z")
    stems.stem(n, 2 * (A * p**n).real * (n >= 0))
    stems.plot(t, 2 * abs(A) * abs(p) ** t, "--", t, -2 * abs(A) * abs(p) ** t, "--", label="inviluppo")
    stems.set(title="x(n)", xlabel="n")
    stems.legend()
    figure.supxlabel(rf"$X(z) = \frac{{z^2}}{{z^2 {-2 * x:+.3g} z + {abs(p) ** 2:.3g}}}, \quad "
                     rf"x(n) \approx {2 * abs(A):.3g} ({abs(p):.3g})^n "
                     rf"\cos({np.angle(p):.3g} n {np.angle(A):+.3g}) u(n)$")
    plt.show()
"""
CLOCK = """async ([control, picture, attribute, presses]) => {
  const times = [], current = () => document.querySelector(picture)?.getAttribute(attribute);
  for (let k = 0; k < presses; k++) {
    const before = current(), started = performance.now();
    const changed = new Promise((resolve) => {
      const observer = new MutationObserver(() => {
        if (current() && current() !== before) { observer.disconnect(); resolve(); }
      });
      observer.observe(document.body, { subtree: true, childList: true, attributes: true });
    });
    const key = k < presses / 2 ? "ArrowLeft" : "ArrowUp";  // The pole never comes back to where it was.
    document.querySelector(control).dispatchEvent(new KeyboardEvent("keydown", { key }));
    await changed;
    await document.querySelector(picture).decode?.();
    await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
    times.push(performance.now() - started);
    await new Promise((resolve) => setTimeout(resolve, 150 + 20 * Math.random()));
  }
  return times;
}"""
SIDES = {
    "JupyterLab": (OURS, [".zc-handle[data-name=pole]", ".zc-stems", "d"]),
    "interact": (PEER, [".noUi-handle", ".widget-output img", "src"]),
}


def in_lab(browser, address, folder, side):
    source, selectors = SIDES[side]
    notebook = new_notebook(cells=[new_code_cell(source)], metadata={"kernelspec": KERNEL})
    nbformat.write(notebook, Path(folder, f"{side}.ipynb"))
    page = new_page(browser, viewport=VIEWPORT)
    page.goto(f"{address}/lab/workspaces/w{time.monotonic_ns()}/tree/{side}.ipynb?token={TOKEN}")
    wait_for_kernel(page)
    command(page, "notebook:run-all-cells")
    return page, selectors


def on_site(browser, address):
    page = new_page(browser, viewport=VIEWPORT)
    page.goto(f"{address}notebooks/06_poli_e_tempo.html")
    page.wait_for_selector("html[data-offline=ready]", state="attached")
    page.locator("[data-live=demo]").first.scroll_into_view_if_needed()
    return page, SIDES["JupyterLab"][1]


def timed(page, selectors):
    page.wait_for_selector(selectors[1], state="attached")
    page.wait_for_timeout(2000)
    times = page.evaluate(CLOCK, [*selectors, PRESSES])
    page.context.close()
    return times


def main():
    times = {side: [] for side in (*SIDES, "site")}
    with tempfile.TemporaryDirectory() as folder, chromium() as browser, course(folder) as address:
        export(Path(folder, "site"), solutions=False)
        with hosted(Path(folder, "site")) as host:
            for _ in range(ROUNDS):
                for side in SIDES:
                    times[side] += timed(*in_lab(browser, address, folder, side))
                times["site"] += timed(*on_site(browser, host.address))
    for side, found in times.items():
        median, slow = statistics.median(found), statistics.quantiles(found, n=20)[-1]
        ratio = statistics.median(times["interact"]) / median
        print(f"{side}: median {median:.1f} ms, 95th percentile {slow:.1f} ms, ratio {ratio:.1f}")


if __name__ == "__main__":
    main()
