"""Fail if a function of the package is too dense. Radon counts the branches inside expressions too."""

import sys
from pathlib import Path

from radon.complexity import add_inner_blocks, cc_visit
from radon.visitors import Function

PACKAGE = Path(__file__).resolve().parents[1] / "zcourse"
LIMIT = 20
# Functions that are over the limit, in code that is to be redesigned. The list may only get shorter.
TOLERATED = set()

dense = {}
for path in sorted(PACKAGE.rglob("*.py")):
    for block in add_inner_blocks(cc_visit(path.read_text(encoding="utf-8"))):
        if isinstance(block, Function) and block.complexity > LIMIT:
            dense[f"{path.relative_to(PACKAGE).as_posix()}:{block.name}"] = block.complexity

faults = [f"{name} has {dense[name]} decisions; the limit is {LIMIT}." for name in sorted(dense.keys() - TOLERATED)]
faults += [f"{name} is no longer dense: take it off the list." for name in sorted(TOLERATED - dense.keys())]
sys.exit("\n".join(faults) or None)
