"""What the server extension removes from a notebook that is being saved."""

from zcourse.hosts.jupyter.server import WIDGET_VIEW, before_saving


def test_saving_leaves_other_peoples_widgets_alone():
    outputs = [{"data": {WIDGET_VIEW: {}}, "metadata": metadata} for metadata in ({"zcourse": {}}, {})]
    before_saving({"type": "notebook", "content": {"metadata": {}, "cells": [{"outputs": outputs}]}})
    assert [WIDGET_VIEW in output["data"] for output in outputs] == [False, True]


def test_a_saved_box_leaves_no_verdict_that_could_be_out_of_date():
    cell = {"outputs": [{"data": {WIDGET_VIEW: {}}, "metadata": {"zcourse": {"token": "a", "fleeting": True}}}]}
    before_saving({"type": "notebook", "content": {"metadata": {}, "cells": [cell]}})
    assert cell["outputs"] == []
