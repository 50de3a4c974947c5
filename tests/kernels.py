"""One kernel for all the notebooks that a test process runs: to start one takes longer than to run a sheet."""

from contextlib import suppress
from queue import Empty

import nbval.kernel
import nbval.plugin
import pytest

_RESET_SECONDS = 30
_spare = []


class SharedKernel(nbval.kernel.RunningKernel):
    """A kernel that waits for the next notebook when nbval stops it."""

    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.run("__import__('gc').set_threshold(50_000, 20, 100)")  # As in conftest.py.

    def stop(self):
        """Forget the notebook's names and widgets. A kernel that does not answer is stopped for good."""
        try:
            self.run("__import__('ipywidgets').Widget.close_all(); get_ipython().reset()")
        except Empty:
            super().stop()
        else:
            _spare.append(self)

    def run(self, code):
        request = self.kc.execute(code, silent=True)
        self.await_reply(request, _RESET_SECONDS)
        self.await_idle(request, _RESET_SECONDS)


def kernel_for(name, cwd, startup_timeout):
    """The spare kernel, moved to the notebook's folder, or else a new one."""
    if _spare:
        kernel = _spare.pop()
        kernel.run(f"__import__('os').chdir({cwd!r})")
        return kernel
    # With several test processes a kernel can die while starting, before any cell has run: try once more.
    with suppress(RuntimeError):
        return SharedKernel(name, cwd, startup_timeout)
    return SharedKernel(name, cwd, startup_timeout)


def pytest_configure():
    nbval.plugin.RunningKernel = kernel_for
    nbval.kernel.pformat = id  # nbval lays out every message, pictures and all, for a log that is off.


@pytest.hookimpl(trylast=True)
def pytest_sessionfinish():
    for kernel in _spare:
        nbval.kernel.RunningKernel.stop(kernel)


def pytest_collectstart(collector):
    """nbval compares every stored output but pictures and widget ids; by default it would skip LaTeX too."""
    if hasattr(collector, "skip_compare"):
        collector.skip_compare = tuple(key for key in collector.skip_compare if key != "text/latex")
