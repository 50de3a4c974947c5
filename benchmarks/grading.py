"""The grader beside nbgrader, with feedback written.

    python -m benchmarks.grading PEER_PYTHON

nbgrader gets the lightest equivalent work: the same number of questions, each checked by one NumPy assertion,
with no SymPy and no worked solution. It runs as it ships, in one process. Both sides have their bytecode.
"""

import compileall
import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import nbformat
import psutil

import zcourse
from benchmarks.synthetic import submission, write_class
from zcourse.tutor.sheets.format import released

SHEETS = {"formulas": "09_fratti_semplici", "programs": "12_risposta_in_frequenza"}
PEER_CLASS = 12


def timed(command, folder):
    """Seconds, and the peak of the memory of all its processes together (proportional set size), in MB."""
    started, peak = time.perf_counter(), 0
    process = psutil.Popen(
        [str(word) for word in command], cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    )
    while True:
        try:
            assert process.wait(1) == 0, command
            return time.perf_counter() - started, peak / 2**20
        except psutil.TimeoutExpired:
            try:
                peak = max(
                    peak, sum(each.memory_full_info().pss for each in (process, *process.children(recursive=True)))
                )
            except psutil.Error:
                continue


def ours_on(sheet, count):
    with tempfile.TemporaryDirectory() as folder:
        write_class(Path(folder, "class.zip"), sheet, count)
        seconds, megabytes = timed([sys.executable, "-m", "zcourse", "grade", "class.zip", "-o", "out"], folder)
        assert Path(folder, "out/voti.csv").read_text(encoding="utf-8").count(";ok;") == count
        assert len(list(Path(folder, "out/feedback").iterdir())) == count
        Path(folder, "late.ipynb").write_text(json.dumps(submission(sheet, "1")), encoding="utf-8")
        one_more, _ = timed([sys.executable, "-m", "zcourse", "grade", "late.ipynb", "-o", "out"], folder)
        assert Path(folder, "out/voti.csv").read_text(encoding="utf-8").count(";ok;") == count + 1
    print(f"  zcourse, {count}: {seconds:.1f} s, {count / seconds:.1f} a second, peak {megabytes:.0f} MB")
    print(f"    one more: {one_more:.1f} s, {one_more / seconds:.0%} of that")
    return count / seconds


def peer_notebook(sheet):
    cells = [nbformat.v4.new_code_cell("import numpy as np")]
    for at, exercise in enumerate(sheet.exercises.values()):
        answer = exercise.fields.get("reference", "") + f"\ndef answer{at}(n):\n    return 2 - 0.5**n"
        check = f"assert np.allclose(answer{at}(np.arange(3)), [1, 1.5, 1.75])"
        for name, source, graded in ((f"a{at}", answer, False), (f"t{at}", check, True)):
            marks = {
                "grade": graded,
                "solution": not graded,
                "locked": graded,
                "grade_id": name,
                "schema_version": 3,
                "task": False,
            }
            cells.append(
                nbformat.v4.new_code_cell(source, metadata={"nbgrader": marks | ({"points": 1} if graded else {})})
            )
    return nbformat.v4.new_notebook(
        cells=cells, metadata={"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
    )


def peer_on(sheet, python):
    nbgrader = ["env", f"PATH={Path(python).parent}:{os.environ['PATH']}", "nbgrader"]
    with tempfile.TemporaryDirectory() as folder:
        for place in ("source", *(f"submitted/s{number}" for number in range(PEER_CLASS))):
            Path(folder, place, "sheet").mkdir(parents=True)
            nbformat.write(peer_notebook(sheet), Path(folder, place, "sheet/sheet.ipynb"))
        Path(folder, "nbgrader_config.py").write_text("c.CourseDirectory.course_id = 'z'")
        timed([*nbgrader, "generate_assignment", "sheet"], folder)
        seconds = sum(timed([*nbgrader, step, "sheet"], folder)[0] for step in ("autograde", "generate_feedback"))
        assert len(list(Path(folder).glob("feedback/*/sheet/sheet.html"))) == PEER_CLASS
    print(f"  nbgrader, {PEER_CLASS}: {seconds:.1f} s, {PEER_CLASS / seconds:.2f} a second")
    return PEER_CLASS / seconds


if __name__ == "__main__":
    compileall.compile_dir(Path(zcourse.__file__).parent, quiet=1)
    subprocess.run(
        [sys.argv[1], "-m", "compileall", "-q", "-j0", Path(sys.argv[1]).parents[1] / "lib"], stdout=subprocess.DEVNULL
    )
    for kind, name in SHEETS.items():
        print(kind)
        peer = peer_on(released(name)[0], sys.argv[1])
        ours_on(released(name)[0], PEER_CLASS)
        print(f"  ratio at 300: {ours_on(released(name)[0], 300) / peer:.1f}")
        if kind == "formulas":
            ours_on(released(name)[0], 3000)
