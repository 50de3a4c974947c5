"""The student's copy is refreshed, and their work is never overwritten."""

import pytest

from zcourse import ZCourseError
from zcourse.classroom.launch import find_lesson
from zcourse.classroom.server import WIDGET_VIEW, before_saving
from zcourse.classroom.workspace import STATE, refresh
from zcourse.files import content


def release(folder, text):
    (folder / "notebooks").mkdir(parents=True, exist_ok=True)
    for name in ("changed", "deleted", "untouched"):
        (folder / f"notebooks/{name}.ipynb").write_text(text)
    return folder


def test_refresh(tmp_path):
    copy = tmp_path / "copia è"
    refresh(copy, release(tmp_path / "course", "one"))
    (copy / "notebooks/changed.ipynb").write_text("mine")
    (copy / "notebooks/deleted.ipynb").unlink()
    report = refresh(copy, release(tmp_path / "course", "two"))
    assert [path.read_text() for path in sorted(copy.glob("notebooks/*"))] == ["mine", "two", "two"]
    assert (report.kept, report.updated) == (["notebooks/changed.ipynb"], ["notebooks/untouched.ipynb"])
    (copy / STATE / "manifest.json").write_text("[")
    refresh(copy, release(tmp_path / "course", "three"))
    assert [path.read_text() for path in sorted(copy.glob("notebooks/*"))] == ["mine", "two", "two"]


def test_the_checkout_is_opened_in_place(tmp_path):
    assert not refresh(content(), release(tmp_path, "x")).copied


def test_a_lesson_is_found_by_number_or_name():
    assert {find_lesson(name, content()) for name in ("9", "09", "fratti", "notebooks/09_fratti_semplici.ipynb")} == {
        "notebooks/09_fratti_semplici.ipynb"
    }
    for name in ("40", "poli"):
        with pytest.raises(ZCourseError, match="Scegli tra"):
            find_lesson(name, content())


def test_saving_leaves_other_peoples_widgets_alone():
    outputs = [{"data": {WIDGET_VIEW: {}}, "metadata": metadata} for metadata in ({"zcourse": {}}, {})]
    before_saving({"type": "notebook", "content": {"metadata": {}, "cells": [{"outputs": outputs}]}})
    assert [WIDGET_VIEW in output["data"] for output in outputs] == [False, True]
