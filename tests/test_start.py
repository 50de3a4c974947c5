"""start.py's decisions, with the installers replaced; CI runs it for real."""

import importlib.util
import subprocess
import sys
import sysconfig
from pathlib import Path

import pytest

import start


@pytest.fixture
def installs(tmp_path, monkeypatch):
    """A course in tmp_path/corso with its environment on tmp_path/shelf. Returns what was done, as it happens."""
    calls = []
    (root := tmp_path / "corso").mkdir()
    for name in ("pyproject.toml", "constraints.txt"):
        (root / name).touch()
    monkeypatch.setenv("ZCOURSE_ENVIRONMENTS", str(tmp_path / "shelf"))

    def create(folder, **_):
        calls.append("create")
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "python").touch()

    def succeeds(*arguments):
        if "compileall" not in arguments:
            calls.append(arguments[-1])
        return True

    settle(monkeypatch, root)
    monkeypatch.setattr(start.venv, "create", create)
    monkeypatch.setattr(start, "succeeds", succeeds)
    monkeypatch.setattr(start, "run", lambda command, _: command[1:])
    return calls


def settle(monkeypatch, root):
    folder = start.place(root, "win-amd64")
    for name, path in {"ROOT": root, "ENVIRONMENT": folder, "PYTHON": folder / "python"}.items():
        monkeypatch.setattr(start, name, path)
    monkeypatch.setattr(start, "STAMP", folder / start.STAMP.name)
    return folder


def test_each_thing_is_installed_once(installs):
    assert start.main([]) == ["-P", "-m", "zcourse", "lab"]
    assert start.main(["--port", "1"]) == ["-P", "-m", "zcourse", "lab", "--port", "1"]
    assert start.main(["test", "-k", "x"])[-2:] == ["-k", "x"]
    assert start.main(["export", "-o", "x"]) == ["-P", "-m", "zcourse", "export", "-o", "x"]
    assert installs == ["create", "uv", ".", "uv", ".[test]"]


def test_the_quick_run_leaves_out_what_is_marked_and_takes_other_arguments(installs):
    whole = ["-m", "pytest", "-n", "auto"]
    assert start.main(["test"]) == whole
    assert start.main(["test", "-x", "--quick", "tests"]) == [*whole, "-m", start.QUICK, "-x", "tests"]


@pytest.mark.slow
def test_the_quick_run_has_no_browser_and_no_sweep():
    files = ["tests/browser/test_address.py", "tests/tutor/sheets/test_every_variant.py", "tests/test_files.py"]
    command = [sys.executable, "-m", "pytest", *start.pytest_arguments(["--quick", "--collect-only", "-qq", *files])]
    listed = subprocess.check_output(command, cwd=start.ROOT, text=True)
    assert [name for name in files if name in listed] == ["tests/test_files.py"]


def test_an_interrupted_install_starts_afresh(installs, monkeypatch):
    def interrupt(*_):
        raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setattr(start, "succeeds", interrupt)
        with pytest.raises(SystemExit, match="interrotta"):
            start.main([])
    start.main([])
    assert installs == ["create", "create", "uv", "."]


def test_pip_takes_over_when_uv_fails_and_a_failure_is_explained(installs, monkeypatch):
    monkeypatch.setattr(start, "succeeds", lambda *arguments: installs.append(arguments[1]) or False)
    with pytest.raises(SystemExit, match="connessione"):
        start.main([])
    assert installs == ["create", "pip", "pip"]
    assert not start.STAMP.exists()


@pytest.mark.parametrize("uv_works", [True, False])
def test_packages_and_course_get_bytecode_where_python_writes_none(installs, monkeypatch, uv_works):
    sources = [start.ENVIRONMENT / "package.py", start.ROOT / "zcourse/own.py"]

    def succeeds(*arguments):
        if "compileall" in arguments:
            return start.subprocess.call([sys.executable, *arguments]) == 0
        for path in sources:
            path.parent.mkdir(exist_ok=True)
            path.touch()
        return uv_works or arguments[1] != "uv"

    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    monkeypatch.setattr(start, "succeeds", succeeds)
    start.main([])
    assert [Path(importlib.util.cache_from_source(path)).exists() for path in sources] == [True, True]


@pytest.mark.parametrize(
    ("platform", "version", "words"),
    [
        ("linux-x86_64", (3, 10), "3.11 o più recente"),
        ("win32", (3, 13), "32 bit"),  # SciPy has no 32-bit wheels.
        ("win-arm64", (3, 11), "3.12 o più recente"),
    ],
)
def test_a_python_without_wheels_is_refused_before_installing(installs, monkeypatch, platform, version, words):
    with monkeypatch.context() as patch:
        patch.setattr(start, "PLATFORM", platform)
        patch.setattr(sys, "version_info", version)
        with pytest.raises(SystemExit) as stop:
            start.main([])
    assert words in str(stop.value)
    assert installs == []


def test_a_failure_names_its_likely_causes(monkeypatch):
    monkeypatch.setattr(start, "ENVIRONMENT", Path("x" * 88))
    assert "\n" not in start.advice("win-amd64", start.NEWEST_PYTHON)
    assert "Per Python 3.99" in start.advice("win-amd64", (3, 99))
    monkeypatch.setattr(start, "ENVIRONMENT", Path("x" * 89))
    assert "troppo lungo" in start.advice("win-amd64", (3, 12))
    assert "troppo lungo" not in start.advice("linux-x86_64", (3, 12))


def test_on_windows_each_course_folder_has_a_short_place_of_its_own(monkeypatch):
    monkeypatch.delenv("ZCOURSE_ENVIRONMENTS", raising=False)
    deep = Path.home() / "OneDrive - Università degli Studi" / ("cartella/" * 12)
    one, other = (start.place(deep / name, "win-amd64") for name in ("corso", "corso (1)"))
    assert one != other
    assert one.parents[1] == Path.home()
    longest_home = "C:\\Users\\" + "n" * 50
    assert len(f"{longest_home}\\{one.relative_to(Path.home())}\\") + start.LONGEST_PATH <= start.WINDOWS_PATH_LIMIT
    assert [start.place(deep, name) for name in ("linux-x86_64", "macosx-11.0-arm64")] == [deep / ".venv"] * 2


def test_no_installed_path_is_longer_than_assumed():
    packages = Path(sysconfig.get_path("purelib"))
    paths = [f"Lib/site-packages/{path.relative_to(packages)}" for path in packages.rglob("*")]
    paths += [str(path.relative_to(sys.prefix)) for path in Path(sys.prefix, "share/jupyter").rglob("*")]
    assert 100 < max(map(len, paths)) <= start.LONGEST_PATH


def test_a_moved_course_gets_a_new_environment_and_only_its_old_one_goes(installs, monkeypatch, tmp_path):
    first, old = start.ROOT, start.ENVIRONMENT
    start.main([])
    second = settle(monkeypatch, start.shutil.copytree(first, tmp_path / "copia"))
    start.main([])
    assert old.exists()
    (foreign := old.with_name("0123abcd")).mkdir()
    moved = settle(monkeypatch, first.rename(tmp_path / "spostato"))
    start.main([])
    assert set(old.parent.iterdir()) == {second, moved, foreign}


def test_the_environment_of_release_1_is_pointed_out_and_left(installs, capsys):
    (stamp := start.ROOT / ".venv/zcourse-installed").parent.mkdir()
    stamp.touch()
    start.main([])
    assert "puoi eliminarla" in capsys.readouterr().out
    assert stamp.exists()
