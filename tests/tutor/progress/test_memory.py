"""A student's progress, on disk or in a browser: shared by pages, and never a reason to stop or to lose an answer."""

import json
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests.oracles import DATA
from zcourse.files import write_whole
from zcourse.hosts.jupyter.folder import FolderStore
from zcourse.hosts.site.shelf import Shelf
from zcourse.tutor.progress.memory import Memory
from zcourse.tutor.progress.record import dumps
from zcourse.tutor.views.desk import Desk

SAMPLE = (DATA / "progress1/progress.json").read_text(encoding="utf-8")


@pytest.fixture(params=["folder", "browser"])
def store(request, tmp_path):
    return FolderStore(tmp_path) if request.param == "folder" else Shelf()


def set_aside(store, folder):
    """The content of each damaged file that was kept."""
    names = store.files if isinstance(store, Shelf) else [path.relative_to(folder) for path in folder.rglob("*")]
    return [store.read(name) for name in names if "damaged" in str(name)]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_format_1_opens_whole(tmp_path, encoding):
    write_whole(tmp_path / ".zcourse/progress.json", SAMPLE.encode(encoding))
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
def test_a_damaged_file_is_set_aside_and_said_to_be(store, tmp_path, text):
    store.write(store.progress_file, text.encode())
    memory = Memory(store)
    assert memory.read().matricola == ""
    assert "danneggiato" in memory.trouble
    for matricola in ("6", "7"):
        with memory.editing() as progress:
            progress.enrol(matricola)
    assert Memory(store).read().matricola == "7"
    assert set_aside(store, tmp_path) == [text.encode()]


def test_a_later_format_is_left_as_it_is(store):
    store.write(store.progress_file, b'{"format": 2}')
    memory = Memory(store)
    for matricola in ("6", "7"):
        with memory.editing() as progress:
            progress.enrol(matricola)
    assert store.read(store.progress_file) == b'{"format": 2}'
    assert "più recente" in memory.trouble


def test_a_page_sees_what_another_has_changed(store):
    first, second = Memory(store), Memory(store)
    for memory, exercise in ((first, "a"), (second, "b"), (first, "c")):
        with memory.editing() as progress:
            progress.miss(exercise)
    assert second.read().missed == ["a", "b", "c"]


def test_reading_leaves_nothing_in_a_folder_without_progress(tmp_path):
    assert Memory(FolderStore(tmp_path)).read().matricola == ""
    assert list(tmp_path.iterdir()) == []


def test_a_kept_copy_overwrites_none(store):
    for data in (b"first", b"second"):
        Desk(store=store).keep("prova.ipynb", data)
    assert [store.read(f"prove_svolte/{name}.ipynb") for name in ("prova", "prova (2)")] == [b"first", b"second"]


def test_study_goes_on_where_nothing_can_be_written(tmp_path):
    (tmp_path / ".zcourse").touch()
    memory = Memory(FolderStore(tmp_path))
    with memory.editing() as progress:
        progress.enrol("7")
    assert memory.read().matricola == "7"
    assert "Non riesco a ricordare" in memory.trouble
