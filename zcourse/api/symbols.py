"""The symbols of every SymPy form: the index `n`, an integer, and the variable `z`. Importing this loads SymPy."""

from zcourse.engine.algebra.real_form import symbol_n
from zcourse.engine.algebra.transform import symbol_z

n = symbol_n()
z = symbol_z()
