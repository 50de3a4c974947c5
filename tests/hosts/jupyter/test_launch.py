"""The kernel that `zcourse lab` sets up, how its server ends, and the lesson that `zcourse present` finds."""

import asyncio
import threading

import anyio
import nbformat
import pytest
from nbclient import NotebookClient

from zcourse import ZCourseError
from zcourse.files import content
from zcourse.hosts.jupyter import launch
from zcourse.hosts.jupyter.launch import find_lesson


def test_a_file_beside_a_notebook_can_be_imported_but_shadows_nothing(tmp_path):
    for name in ("ipykernel_launcher", "zcourse", "mpmath", "colorsys"):
        (tmp_path / f"{name}.py").write_text("raise SystemExit('shadowed')")
    (tmp_path / "mio.py").write_text("value = 42")
    launch._configure(tmp_path / "state")
    cell = nbformat.v4.new_code_cell("import colorsys, mpmath, zcourse, mio; mio.value")
    client = NotebookClient(
        nbformat.v4.new_notebook(cells=[cell]), kernel_name="python3", resources={"metadata": {"path": tmp_path}}
    )
    client.km = client.create_kernel_manager()
    client.km.kernel_spec_manager.kernel_dirs = [str(tmp_path / "state/data/kernels")]
    assert client.execute(cleanup_kc=True).cells[0].outputs[0].data["text/plain"] == "42"


def test_a_request_cut_short_by_the_shutdown_leaves_no_thread_to_block_exit():
    loop, workers = asyncio.new_event_loop(), []

    async def request():
        workers.append(await anyio.to_thread.run_sync(threading.current_thread))
        loop.stop()
        await asyncio.Event().wait()

    task = loop.create_task(request())
    loop.run_forever()
    assert workers[0].is_alive()
    launch.end_requests(loop)
    loop.close()
    workers[0].join(30)
    assert task.cancelled() and not workers[0].is_alive()


def test_a_lesson_is_found_by_number_or_name():
    assert {find_lesson(name, content()) for name in ("9", "09", "fratti", "notebooks/09_fratti_semplici.ipynb")} == {
        "notebooks/09_fratti_semplici.ipynb"
    }
    for name in ("40", "poli"):
        with pytest.raises(ZCourseError, match="Scegli tra"):
            find_lesson(name, content())
