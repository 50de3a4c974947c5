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
    inner = list(ast.walk(node))
    local = {each.arg for each in inner if isinstance(each, ast.arg)}
    local |= {each.id for each in inner if isinstance(each, ast.Name) and isinstance(each.ctx, ast.Store)}
    local |= {each.asname or each.name.partition(".")[0] for each in inner if isinstance(each, ast.alias)}
    local |= {each.name for each in inner[1:] if isinstance(each, ast.FunctionDef | ast.ClassDef)}
    local -= {name for each in inner if isinstance(each, ast.Global) for name in each.names}
    outside = node.generators[0].iter if hasattr(node, "generators") else node.args
    return (found - local) | reads(outside)


def _base(target: ast.AST) -> set[str]:
    while isinstance(target, ast.Attribute | ast.Subscript):
        target = target.value
    return {target.id} if isinstance(target, ast.Name) else set()


def _top_level(node: ast.AST) -> Iterator[ast.AST]:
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
            case ast.alias(name=name, asname=alias):
                names.add(alias or name.partition(".")[0])
            case ast.Name(ctx=ast.Store()) | ast.Attribute(ctx=ast.Store()) | ast.Subscript(ctx=ast.Store()):
                names |= _base(node)
            case ast.Expr(value=ast.Call(func=ast.Attribute() as method)):
                names |= _base(method)
            case ast.Expr(value=ast.Call(func=ast.Name(id=name), args=arguments)) if name in effects:
                names |= effects[name] | {each.id for each in arguments if isinstance(each, ast.Name)}
    return names


def _effects(statements: list[ast.stmt]) -> dict[str, set[str]]:
    functions = (statement for statement in statements if isinstance(statement, ast.FunctionDef))
    return {
        function.name: {name for line in function.body for name in _writes(line, {})}
        & (
            reads(function)
            | {name for each in ast.walk(function) if isinstance(each, ast.Global) for name in each.names}
        )
        for function in functions
    }


def needed(statements: list[ast.stmt], expression: ast.expr, place: int) -> list[ast.stmt]:
    """What must run for `expression`, which stands before statement `place`.

    A name that nothing binds before that place is looked for after it: the cells were run out of order.
    """
    effects = _effects(statements)
    changed = [_writes(statement, effects) for statement in statements]
    early = set[str]().union(*changed[:place])
    names, chosen = reads(expression) | {"*"}, set[int]()
    while more := [
        at
        for at, written in enumerate(changed)
        if at not in chosen and (written if at < place else written - early) & (names - {"sheet"})
    ]:
        chosen.update(more)
        names = names.union(*(reads(statements[at]) for at in more))
    late_first = sorted(chosen, key=lambda at: (at < place, at))
    imports = [at for at in late_first if isinstance(statements[at], ast.Import | ast.ImportFrom)]
    return (
        [statements[at] for at in (*imports, *late_first)]
        if any(at >= place for at in chosen)
        else [statements[at] for at in late_first]
    )
