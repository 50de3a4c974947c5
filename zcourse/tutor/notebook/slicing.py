"""The statements of a notebook that one answer depends on, so that another exercise's code cannot spoil it."""

from __future__ import annotations

import ast
from collections.abc import Iterator

_SCOPES = (ast.FunctionDef, ast.AsyncFunctionDef, ast.Lambda, ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


def reads(node: ast.AST) -> set[str]:
    """The global names that a piece of code may read."""
    if isinstance(node, ast.Name):
        return {node.id} if isinstance(node.ctx, ast.Load) else set()
    found = set[str]().union(*map(reads, ast.iter_child_nodes(node)))
    if isinstance(node, ast.AugAssign):
        found |= _base(node.target)
    if not isinstance(node, _SCOPES):
        return found
    outside = node.generators[0].iter if hasattr(node, "generators") else node.args
    return (found - _locals(node)) | reads(outside)


def _locals(scope: ast.AST) -> set[str]:
    """The names that are bound anywhere inside a function or a comprehension, and not declared global."""
    names = set()
    for node in ast.walk(scope):
        match node:
            case ast.arg(arg=name) | ast.Name(id=name, ctx=ast.Store()):
                names.add(name)
            case ast.alias():
                names.add(_imported(node))
            case ast.FunctionDef(name=name) | ast.ClassDef(name=name) if node is not scope:
                names.add(name)
    return names - _globals(scope)


def _globals(scope: ast.AST) -> set[str]:
    return {name for node in ast.walk(scope) if isinstance(node, ast.Global) for name in node.names}


def _imported(alias: ast.alias) -> str:
    return alias.asname or alias.name.partition(".")[0]


def _base(target: ast.AST) -> set[str]:
    """The name at the root of `a.b[c]`, if there is one."""
    while isinstance(target, ast.Attribute | ast.Subscript):
        target = target.value
    return {target.id} if isinstance(target, ast.Name) else set()


def _top_level(node: ast.AST) -> Iterator[ast.AST]:
    """Walk a node without entering its functions, classes and comprehensions."""
    yield node
    if not isinstance(node, (*_SCOPES, ast.ClassDef)):
        for child in ast.iter_child_nodes(node):
            yield from _top_level(child)


def binds(statement: ast.stmt) -> set[str]:
    """The names that a statement may give a value to."""
    return set() if isinstance(statement, ast.Expr) else _writes(statement, {})


def _writes(statement: ast.stmt, effects: dict[str, set[str]]) -> set[str]:
    """The names that a statement may bind or change; `effects` says what calling each function may change."""
    names: set[str] = set()
    for node in _top_level(statement):
        match node:
            case ast.FunctionDef(name=name) | ast.AsyncFunctionDef(name=name) | ast.ClassDef(name=name):
                names.add(name)
            case ast.alias():
                names.add(_imported(node))
            case ast.Name(ctx=ast.Store()) | ast.Attribute(ctx=ast.Store()) | ast.Subscript(ctx=ast.Store()):
                names |= _base(node)
            case ast.Expr(value=ast.Call(func=ast.Attribute() as method)):
                names |= _base(method)
            case ast.Expr(value=ast.Call(func=ast.Name(id=name), args=arguments)) if name in effects:
                names |= effects[name] | {argument.id for argument in arguments if isinstance(argument, ast.Name)}
    return names


def _effects(statements: list[ast.stmt]) -> dict[str, set[str]]:
    """The global names that calling each function may change."""
    effects = {}
    for function in statements:
        if isinstance(function, ast.FunctionDef):
            changed = {name for line in function.body for name in _writes(line, {})}
            effects[function.name] = changed & (reads(function) | _globals(function))
    return effects


def needed(statements: list[ast.stmt], expression: ast.expr, place: int) -> list[ast.stmt]:
    """What must run for `expression`, which stands before statement `place`.

    A name that nothing binds before that place is looked for after it: the cells were run out of order.
    """
    effects = _effects(statements)
    changed = [_writes(statement, effects) for statement in statements]
    early = set[str]().union(*changed[:place])
    changed[place:] = [written - early for written in changed[place:]]
    names, chosen = reads(expression) | {"*"}, set[int]()
    while more := [at for at, written in enumerate(changed) if at not in chosen and written & (names - {"sheet"})]:
        chosen.update(more)
        names = names.union(*(reads(statements[at]) for at in more))
    before = [statements[at] for at in sorted(chosen) if at < place]
    after = [statements[at] for at in sorted(chosen) if at >= place]
    if not after:
        return before
    imports = [statement for statement in after + before if isinstance(statement, ast.Import | ast.ImportFrom)]
    return imports + after + before
