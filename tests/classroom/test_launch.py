"""The kernel that `zcourse lab` sets up."""

import nbformat
from nbclient import NotebookClient

from zcourse.classroom import launch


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
