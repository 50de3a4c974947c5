"""LaTeX as floating-point Python. It shares nothing with the package's reader, so it can check what that prints."""

import cmath
import math
import re
from functools import cache

TERMS = 400
_IGNORED = re.compile(r"\\left(?![.a-z])|\\right(?![|a-z])|\\[,; ]|\\displaystyle")
_TOKEN = re.compile(r"\\left\.|\\right\||\\mathcal\{Z\}|\\[a-zA-Z]+|\\[{}]|\d+(?:\{,\}\d+)?|\S")
_FUNCTIONS = {
    r"\cos": "cmath.cos",
    r"\sin": "cmath.sin",
    r"\arctan": "cmath.atan",
    r"\ln": "cmath.log",
    r"\arccos": "cmath.acos",
}
_CONSTANTS = {"j": "1j", "e": "math.e", r"\pi": "math.pi", r"\infty": "math.inf"}
_SEQUENCES = re.compile(r"[fghuvwxyFGHMXY]|\\delta|R_.*|[fghxyFGHXY][_^].*")
_ENDS = {")", "]", "}", r"\}", "|", r"\right|", "+", "-", r"\pm", ";", ""}


class Unknown(Exception):
    """A formula uses a name that nothing has defined."""


class _Parser:
    def __init__(self, latex):
        latex = _IGNORED.sub(" ", re.sub(r"\\right\|(?!_)", "|", latex))
        self.tokens = [*_TOKEN.findall(latex), ""]

    def take(self, *expected):
        assert not expected or self.tokens[0] in expected, (expected, self.tokens)
        return self.tokens.pop(0)

    def sum(self):
        code = "" if self.tokens[0] in ("+", "-") else self.product()
        while self.tokens[0] in ("+", "-", r"\pm"):
            code += self.take().replace(r"\pm", "+") + self.product()
        return f"({code})"

    def product(self):
        factors = [self.power()]
        while self.tokens[0] not in _ENDS:
            operator = self.take() if self.tokens[0] in (r"\cdot", "/") else ""
            factors.append(f"{'/' if operator == '/' else '*'}{self.power()}")
        return "".join(factors)

    def group(self):
        if self.tokens[0] != "{":
            return self.atom()
        self.take()
        inner = self.sum()
        self.take("}")
        return inner

    def raw(self):
        """A subscript, as it is written."""
        if self.tokens[0] != "{":
            return self.take()
        end = self.tokens.index("}")
        text, self.tokens = "".join(self.tokens[1:end]), self.tokens[end + 1 :]
        return text

    def power(self):
        base = self.atom()
        while self.tokens[0] == "^":
            self.take()
            if self.tokens[:3] == ["{", "*", "}"]:
                self.raw()
                base = f"complex({base}).conjugate()"
            else:
                base = f"raised({base}, {self.group()})"
        return base

    def bracketed(self, closing):
        inner = self.sum()
        self.take(closing)
        return inner

    def series(self):
        self.take("_"), self.take("{")
        index = self.take()
        self.take("=")
        low = self.bracketed("}")
        self.take("^")
        high = self.group()
        return f"series(lambda {index}: {self.product()}, {low}, {high})"

    def derivative(self):
        end = self.tokens.index("[")
        head, self.tokens = "".join(self.tokens[:end]), self.tokens[end + 1 :]
        times = int(re.match(r"\{d(?:\^\{(\d+)\})?", head)[1] or 1)
        body = self.bracketed("]")
        if "z^{-1}" in head:
            return f"slope(lambda t: (lambda z: {body})(1 / t), 1 / z, {times})"
        return f"slope(lambda z: {body}, z, {times})"

    def listed(self):
        samples, origin = [], 0
        while True:
            if self.tokens[0] == r"\underset":
                self.take(), self.raw()
                origin = len(samples)
                samples.append(self.group())
            else:
                samples.append(self.sum())
            if self.take(";", r"\}") != ";":
                return f"dict(enumerate([{', '.join(samples)}], {-origin})).get(n, 0)"

    def atom(self):
        token = self.take()
        if token[:1].isdigit():
            return token.replace("{,}", ".")
        if token in ("(", "[", "{", "|"):
            inner = self.bracketed({"(": ")", "[": "]", "{": "}", "|": "|"}[token])
            return f"abs({inner})" if token == "|" else inner
        if token == r"\frac":
            return self.derivative() if self.tokens[:2] == ["{", "d"] else f"({self.group()}/{self.group()})"
        if token == r"\sqrt" and self.tokens[0] == "[":
            order = self.atom()
            return f"raised({self.group()}, 1 / {order})"
        if token in (r"\sqrt", r"\binom"):
            return (
                f"cmath.sqrt({self.group()} + 0j)" if token == r"\sqrt" else f"binomial({self.group()}, {self.group()})"
            )
        if token == r"\left.":
            body = self.bracketed(r"\right|")
            self.take("_"), self.take("{"), self.take("z")
            exponent = self.take() and self.group() if self.tokens[0] == "^" else "1"
            self.take("=", r"\approx")
            return f"(lambda z: {body})(raised({self.bracketed('}')}, {exponent}))"
        if token == r"\mathcal{Z}":
            self.take(r"\{")
            return f"series(lambda n: {self.bracketed(chr(92) + '}')} * raised(z, -n), -math.inf, math.inf)"
        if token in (r"\sum", r"\{"):
            return self.series() if token == r"\sum" else self.listed()
        if token in _FUNCTIONS:
            exponent = self.take() and self.group() if self.tokens[0] == "^" else "1"
            return f"raised({_FUNCTIONS[token]}({self.atom()}), {exponent})"
        if token in _CONSTANTS or (token in tuple("nkmz") and self.tokens[0] != "_"):
            return _CONSTANTS.get(token, token)
        assert re.fullmatch(r"\\?[a-zA-Z]+", token), (token, self.tokens)
        name = token + (self.take() + self.raw() if self.tokens[0] == "_" else "")
        name += self.take() + self.take() if self.tokens[:2] == ["^", "+"] else ""
        is_applied = "".join(self.tokens[:3]) in ("(n)", "(z)")
        if is_applied or (self.tokens[0] == "(" and _SEQUENCES.fullmatch(name) and not name.startswith("R_")):
            return f"named({name!r})({self.atom()})"
        return f"named({name!r})"


def raised(base, exponent):
    try:
        return base ** round(exponent.real) if exponent == round(exponent.real) else complex(base) ** exponent
    except OverflowError:
        return math.inf


def binomial(top, k):
    return math.prod((top - i) / (i + 1) for i in range(k))


def series(term, low, high):
    """A sum; an infinite one goes on until its terms are negligible, and is NaN if they never are."""
    if math.isfinite(low) and math.isfinite(high):
        return sum(term(k) for k in range(int(low), int(high) + 1))
    if not math.isfinite(low) and not math.isfinite(high):
        return series(term, low, -1) + series(term, 0, high)
    start, way = (int(low), 1) if math.isfinite(low) else (int(high), -1)
    total, quiet = 0, 0
    for k in range(start, start + way * TERMS, way):
        total += (value := term(k))
        if not abs(total.real) + abs(total.imag) < 1e200:
            break
        quiet = quiet + 1 if abs(value) < 1e-11 * (1 + abs(total)) else 0
        if quiet > 9:
            return total
    return math.nan


def slope(function, at, times):
    """A derivative, by Cauchy's integral on a small circle."""
    turns = [cmath.exp(2j * math.pi * k / 16) for k in range(16)]
    return math.factorial(times) * sum(function(at + 0.01 * t) / (0.01 * t) ** times for t in turns) / 16


@cache
def _code(latex):
    parser = _Parser(latex)
    code = parser.sum()
    parser.take("")
    return compile(f"lambda named, z, n: {code}", latex, "eval")


def function(latex, names):
    """The formula as a function of z and n. `names` may still grow: they are looked up when it is called."""

    def named(name):
        if name not in names:
            raise Unknown(name)
        return names[name]

    made = eval(_code(latex), globals())
    return lambda z=None, n=None: made(named, z, n)


BASICS = {"u": lambda n: float(n >= 0), r"\delta": lambda n: float(n == 0)}
