"""Fail if a function of the package is too dense. Radon counts the branches inside expressions too."""

import sys
from pathlib import Path

from radon.complexity import add_inner_blocks, cc_visit
from radon.visitors import Function

PACKAGE = Path(__file__).resolve().parents[1] / "zcourse"
LIMIT = 20
# Functions that are over the limit, in code that is to be redesigned. The list may only get shorter.
TOLERATED = {
    "notation/reading/cases.py:_mask",
    "notation/reading/cases.py:_pieces",
    "notation/reading/cases.py:_placed_list",
    "notation/reading/recurrences.py:read_solutions",
    "notation/reading/regions.py:_ring",
    "notation/reading/regions.py:region",
    "notation/reading/regions.py:selects",
    "notation/reading/sums.py:_value",
    "tutor/line_check/worlds.py:_applied",
    "tutor/past_papers/subject.py:__init__",
    "tutor/past_papers/subject.py:_formulas",
    "tutor/past_papers/subject.py:_take",
    "tutor/past_papers/subject.py:_understand",
    "tutor/sheets/composite.py:_check",
}

dense = {}
for path in sorted(PACKAGE.rglob("*.py")):
    for block in add_inner_blocks(cc_visit(path.read_text(encoding="utf-8"))):
        if isinstance(block, Function) and block.complexity > LIMIT:
            dense[f"{path.relative_to(PACKAGE).as_posix()}:{block.name}"] = block.complexity

faults = [f"{name} has {dense[name]} decisions; the limit is {LIMIT}." for name in sorted(dense.keys() - TOLERATED)]
faults += [f"{name} is no longer dense: take it off the list." for name in sorted(TOLERATED - dense.keys())]
sys.exit("\n".join(faults) or None)
