"""Settings for the whole test run, notebooks included."""

import gc
import os
import sys

import pytest
from hypothesis import HealthCheck, settings

pytest_plugins = ["tests.kernels"]

FOLDER_MARKERS = {"browser": "browser", "notebooks": "slow", "exercises": "slow", "solutions": "slow"}

# Where Python is told to write no bytecode, each process of each run would compile every test anew.
sys.dont_write_bytecode = False

# Our arrays are small, and each test process and kernel would start a spinning thread for every core.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, max_examples=60, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


def pytest_collection_finish():
    """The garbage collector would walk again and again through the libraries, the tests and the engine's caches."""
    gc.freeze()
    gc.set_threshold(50_000, 20, 100)


def pytest_addoption(parser):
    parser.addoption("--no-skips", action="store_true", help="fail any test that would be skipped")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.skipped and item.config.getoption("--no-skips"):
        report.outcome, report.longrepr = "failed", f"skipped under --no-skips: {report.longrepr}"
    return report


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """Mark whole folders, and start with the long files, so that short ones keep each process busy to the end."""
    for item in items:
        if marker := FOLDER_MARKERS.get(item.path.parent.name):
            item.add_marker(marker)
    long = {
        item.path for item in items if item.get_closest_marker("browser") or item.get_closest_marker("all_variants")
    }
    items.sort(key=lambda item: item.path not in long)
