"""The shape of the project: its requirements, its documentation."""

import ast
import doctest
import re
import subprocess
import sys
import tomllib
from importlib.metadata import packages_distributions
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from zcourse import demos, figures
from zcourse.cli import main
from zcourse.tutor.kinds import KINDS

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]


def test_importing_the_package_loads_no_drawing_code():
    code = "import sys, zcourse; print({'matplotlib', 'ipywidgets', 'anywidget', 'scipy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "set()"


def test_environment_and_constraints_keep_step_with_pyproject():
    wanted = PROJECT["dependencies"] + PROJECT["optional-dependencies"]["test"]
    *conda, pip = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))["dependencies"]
    assert sorted([*conda, *pip["pip"]]) == sorted([*wanted, f"python{PROJECT['requires-python']}", "pip", "-e ."])
    pins = re.findall(r"(?m)^([\w.-]+)==(\S+)", (ROOT / "constraints.txt").read_text(encoding="utf-8"))
    for requirement in map(Requirement, wanted + PROJECT["optional-dependencies"]["dev"]):
        versions = [version for name, version in pins if name == canonicalize_name(requirement.name)]
        assert versions, requirement
        assert all(version in requirement.specifier for version in versions), requirement


def test_every_library_that_the_package_imports_is_declared():
    imported = set()
    for path in (ROOT / "zcourse").rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Import | ast.ImportFrom):
                imported |= {getattr(node, "module", alias.name).partition(".")[0] for alias in node.names}
    declared = {canonicalize_name(Requirement(line).name) for line in PROJECT["dependencies"]}
    providers = packages_distributions()
    foreign = imported - sys.stdlib_module_names - {"zcourse"}
    assert "flint" in foreign
    assert [name for name in foreign if declared.isdisjoint(map(canonicalize_name, providers[name]))] == []


def test_the_examples_of_the_api_reference():
    result = doctest.testfile(
        str(ROOT / "docs/api.md"),
        module_relative=False,
        encoding="utf-8",
        optionflags=doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE,
    )
    assert result.attempted == (ROOT / "docs/api.md").read_text(encoding="utf-8").count(">>> ") > 0
    assert result.failed == 0


def test_the_documentation_names_everything_public():
    import zcourse

    api, sheets = ((ROOT / "docs" / name).read_text(encoding="utf-8") for name in ("api.md", "fogli.md"))
    assert [
        name for name in (*zcourse.__all__, *dir(demos), *dir(figures)) if not re.search(rf"[`.]{name}\b", api)
    ] == []
    assert [name for name in KINDS if f"`{name}`" not in sheets] == []
    for page in (ROOT / "README.md", *ROOT.glob("docs/*.md")):
        prose = re.sub(r"`!\[[^`]*`", "", page.read_text(encoding="utf-8"))  # How a sheet names a picture is no link.
        for target in re.findall(r"\]\(([\w./-]+\.\w+)", prose):
            assert (page.parent / target).exists(), (page.name, target)


@pytest.mark.parametrize(
    "arguments", [["--help"], ["grade", "--help"], ["grade"], ["boh"], ["assign", "9", "-o", "x", "--count", "x"]]
)
def test_the_command_line_speaks_italian(arguments, capsys):
    with pytest.raises(SystemExit):
        main(arguments)
    said = "".join(capsys.readouterr())
    assert said.startswith("uso:")
    assert not re.search("usage|options|argument|required|invalid|show this", said)
