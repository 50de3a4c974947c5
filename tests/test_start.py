"""start.py's decisions, with the installers replaced; CI runs it for real."""

import pytest

import start


@pytest.fixture
def installs(tmp_path, monkeypatch):
    calls = []

    def create(*_, **__):
        calls.append("create")
        (tmp_path / "python").touch()

    monkeypatch.setattr(start, "PYTHON", tmp_path / "python")
    monkeypatch.setattr(start, "STAMP", tmp_path / "stamp")
    monkeypatch.setattr(start.venv, "create", create)
    monkeypatch.setattr(start, "succeeds", lambda *arguments: calls.append(arguments[-1]) or True)
    monkeypatch.setattr(start, "run", lambda command, _: command[1:])
    return calls


def test_each_thing_is_installed_once(installs):
    assert start.main([]) == ["-m", "zcourse", "lab"]
    assert start.main(["--port", "1"]) == ["-m", "zcourse", "lab", "--port", "1"]
    assert start.main(["test", "-k", "x"])[-2:] == ["-k", "x"]
    assert start.main(["export", "-o", "x"]) == ["-m", "zcourse", "export", "-o", "x"]
    assert installs == ["create", "uv", ".", "uv", ".[test]"]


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
