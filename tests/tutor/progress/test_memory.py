"""The progress file: shared by kernels, and never a reason to stop or to lose an answer."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.oracles import DATA
from zcourse.hosts.jupyter.folder import FolderStore
from zcourse.tutor.progress.memory import Memory
from zcourse.tutor.progress.record import dumps

SAMPLE = (DATA / "progress1/progress.json").read_text(encoding="utf-8")


def stored(folder, data):
    (folder / ".zcourse").mkdir()
    (path := folder / ".zcourse/progress.json").write_bytes(data)
    return path


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_format_1_opens_whole(tmp_path, encoding):
    stored(tmp_path, SAMPLE.encode(encoding))
    progress = Memory(FolderStore(tmp_path)).read()
    assert json.loads(dumps(progress)) == json.loads(SAMPLE)
    assert list(progress.recurring) == ["Raggio sbagliato"]


def test_writers_at_the_same_time_lose_nothing(tmp_path):
    def write(name):
        memory = Memory(FolderStore(tmp_path))
        for number in range(15):
            with memory.editing() as progress:
                progress.miss(f"{name}{number}")

    with ThreadPoolExecutor() as pool:
        list(pool.map(write, "abcd"))
    assert len(Memory(FolderStore(tmp_path)).read().missed) == 60


@pytest.mark.parametrize(
    "text",
    [
        "",
        SAMPLE[:200],
        "\0" * 99,
        "[]",
        "[" * 99_999,
        SAMPLE.replace('"format": 1,', ""),
        SAMPLE.replace('"count": 3', '"count": "3"'),
        SAMPLE.replace("1797707200.5", "NaN"),
        SAMPLE.replace('"cell": "0123456789abcdef",', ""),
    ],
    ids=range(9),
)
def test_a_damaged_file_is_set_aside_and_said_to_be(tmp_path, text):
    path, memory = stored(tmp_path, text.encode()), Memory(FolderStore(tmp_path))
    assert memory.read().matricola == ""
    assert "danneggiato" in memory.trouble
    with memory.editing() as progress:
        progress.enrol("7")
    assert Memory(FolderStore(tmp_path)).read().matricola == "7"
    assert [each.read_bytes() for each in path.parent.glob("*damaged*")] == [text.encode()]


def test_a_later_format_is_left_as_it_is(tmp_path):
    path, memory = stored(tmp_path, b'{"format": 2}'), Memory(FolderStore(tmp_path))
    with memory.editing() as progress:
        progress.enrol("7")
    assert path.read_bytes() == b'{"format": 2}'
    assert "più recente" in memory.trouble


def test_study_goes_on_where_nothing_can_be_written(tmp_path):
    (tmp_path / ".zcourse").touch()
    memory = Memory(FolderStore(tmp_path))
    with memory.editing() as progress:
        progress.enrol("7")
    assert memory.read().matricola == "7"
    assert "Non riesco a ricordare" in memory.trouble
