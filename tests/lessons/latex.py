"""Evaluate the LaTeX of a lesson or a caption with NumPy, and without the package's own reader."""

import math
import re
from functools import cache

import numpy as np

REACH = 120  # An infinite sum stops at this index.
RESPELLINGS = [
    (r"\{,\}", "."),
    (r"(?<!\d)\.|\.(?!\d)", ""),
    (r"\\\\|&|\\(begin|end)\{aligned\}|\\[,;! ]|\\(left|right|[bB]igg?[lr]?)(?![a-z])", " "),
    (r"\\[dt]frac", r"\\frac"),
    (r"\\[lr]?vert", "|"),
    (r"\\(mathrm|operatorname)\{Re\}", r"\\Re "),
    (r"\\mathrm", ""),
    (r"(\\quad\s*)?\\(long)?leftrightarrow(\s*\\quad)?", "↔"),
    (r"(?<!\\)\{\s*(\\[a-zA-Z]+|[^\\{}\s])\s*\}", r" \1 "),
]
FUNCTIONS = {
    r"\cos": np.cos, r"\sin": np.sin, r"\tan": np.tan, r"\arccos": np.arccos, r"\arctan": np.arctan,
    r"\ln": np.emath.log, r"\arg": np.angle, r"\Re": np.real,
}  # fmt: skip
GREEK = r"\\(alpha|beta|delta|varepsilon|theta|pi|sigma|tau|varphi|omega|Omega)"
KNOWN = {"pi": np.pi, "j": 1j, "u": lambda n: 1.0 * (n >= 0), "delta": lambda n: 1.0 * (n == 0)}
SIGNS = {"+": 1, "-": -1, r"\pm": np.array([1, -1])}
CLOSERS = {"(": ")", "[": "]", "{": "}"}


class UnreadableError(Exception):
    """The formula has a letter with no value, or something that is not evaluated here: dots, a limit, an integral."""


@cache
def tokens(latex):
    """The commands and characters of a formula, without what only changes its looks."""
    for pattern, replacement in RESPELLINGS:
        latex = re.sub(pattern, replacement, latex)
    return tuple(re.findall(r"\\[a-zA-Z]+|\\.|\S", latex))


def spelled(parts):
    """Tokens as text again."""
    return re.sub(r" (?![a-zA-Z])", "", "".join(part + " " if len(part) > 2 else part for part in parts))


def plain(latex):
    """One spelling for formulas that differ only in spaces, sizes of brackets and the like."""
    return spelled(tokens(latex))


def evaluated(latex, **letters):
    r"""The value of a formula.

    A letter may stand for a number, an array or a function. `omega_0=1` gives a value to \omega_0, and the list
    `a=[1, 2]` to a_0, a_1 and a_k. A formula with ± has two values, and `1, 2, 3` has three.
    """
    with np.errstate(all="ignore"):
        return _Reader(tokens(latex), KNOWN | letters).whole()


def sequence(samples, first=0):
    """The function of n that has these samples from n = `first` on, and is zero elsewhere."""
    padded = np.r_[0, samples, 0]
    return lambda n: padded[np.clip(np.rint(n).astype(int) - first + 1, 0, len(padded) - 1)]


def _falling(top, count):
    return math.prod(top - i for i in range(round(count)))


class _Reader:
    """Recursive descent that computes as it reads."""

    def __init__(self, parts, letters):
        self.parts, self.letters, self.at, self.in_bars = parts, letters, 0, False

    def peek(self, ahead=0):
        return self.parts[self.at + ahead] if self.at + ahead < len(self.parts) else ""

    def take(self):
        self.at += 1
        return self.peek(-1)

    def accept(self, *parts):
        found = self.parts[self.at : self.at + len(parts)] == parts
        if found:
            self.at += len(parts)
        return found

    def expect(self, part):
        if not self.accept(part):
            raise UnreadableError(f"expected {part} at {spelled(self.parts[self.at :])}")

    def group(self):
        """The tokens of a command's argument: those in braces, or else the next one."""
        start, depth = self.at, 0
        while part := self.take():
            depth += {"{": 1, "}": -1}.get(part, 0)
            if depth == 0:
                return self.parts[start + 1 : self.at - 1] if part == "}" else (part,)
        raise UnreadableError("an argument is missing")

    def value(self, parts):
        return _Reader(parts, self.letters).whole()

    def whole(self):
        items = [self.sum()]
        while self.accept(",") and not self.accept(r"\dots"):
            items.append(self.sum())
        if self.peek():
            raise UnreadableError(f"stopped at {spelled(self.parts[self.at :])}")
        return items[0] if len(items) == 1 else np.array(items)

    def sum(self):
        total = 0 if self.peek() in SIGNS else self.product()
        while self.peek() in SIGNS:
            total = total + SIGNS[self.take()] * self.product()
        return total

    def product(self):
        result = self.power()
        while True:
            if self.accept("/"):
                result = np.divide(result, self.power())
            elif self.accept("*"):
                result = self.convolved(result, self.power())
            elif self.accept(r"\cdot") or self.factor_follows():
                result = result * self.power()
            else:
                return result

    def factor_follows(self):
        if self.peek() == "|":
            return not self.in_bars
        return self.peek() not in ("", ")", "]", "}", r"\}", ",", ";", *SIGNS)

    def convolved(self, first, second):
        n = self.letter("n")
        if np.ndim(n) != 1 or n[0] != -n[-1]:
            raise UnreadableError("a convolution needs a range of n that is centred on 0")
        return np.convolve(first, second, "same")

    def power(self):
        base = self.atom()
        if self.accept("!"):
            return _falling(base, base)
        if not self.accept("^"):
            return base
        exponent = self.group()
        if exponent == ("*",):
            return np.conj(base)
        if exponent == ("(", "k", ")"):
            return _falling(base, self.letter("k"))
        return np.float_power(base, self.value(exponent))

    def atom(self):
        if self.peek().isdigit():
            return self.number()
        part = self.take()
        if part in CLOSERS:
            inside = self.sum()
            self.expect(CLOSERS[part])
            return inside
        if part in FUNCTIONS:
            exponent = self.value(self.group()) if self.accept("^") else 1
            return FUNCTIONS[part](self.angle()) ** exponent
        if part == "e" and self.accept("^"):
            return np.exp(self.value(self.group()))
        if re.fullmatch(f"[a-zA-Z]|{GREEK}", part):
            return self.named(part.lstrip("\\"))
        return self.command(part)

    def command(self, part):
        match part:
            case r"\frac":
                return np.divide(self.value(self.group()), self.value(self.group()))
            case r"\sqrt":
                return np.emath.sqrt(self.value(self.group()))
            case r"\binom":
                top, count = self.value(self.group()), self.value(self.group())
                return _falling(top, count) / _falling(count, count)
            case r"\infty":
                return np.inf
            case r"\sum":
                return self.series()
            case r"\{":
                return self.samples()
            case "|":
                self.in_bars = True
                inside = self.sum()
                self.in_bars = False
                self.expect("|")
                return abs(inside)
        raise UnreadableError(f"cannot evaluate {part or 'nothing'}")

    def number(self):
        digits = ""
        while self.peek().isdigit() or self.peek() == ".":
            digits += self.take()
        return float(digits)

    def angle(self):
        """A function's argument: in brackets, or written like 2ω and ω₀n. In cos ω₀ z, the z is outside."""
        if self.peek() in CLOSERS:
            return self.atom()
        result = self.power()
        while self.peek() in (r"\omega", "n"):
            result = result * self.power()
        return result

    def letter(self, name):
        if name not in self.letters:
            raise UnreadableError(f"{name} has no value")
        return self.letters[name]

    def named(self, name):
        if self.accept("_"):
            index = self.group()
            if isinstance(self.letters.get(name), list):
                return sequence(self.letters[name])(self.value(index))
            name += "_" + "".join(index).replace("\\", "")
        if self.accept("'"):
            name += "_prime"
        meaning = self.letter(name)
        if isinstance(meaning, list):
            raise UnreadableError(f"{name} has no index")
        if not callable(meaning):
            return meaning
        self.accept("^", "+")  # X⁺(z) is whatever the test calls X.
        conjugated = self.accept("^", "*")
        if self.peek() != "(":
            raise UnreadableError(f"{name} has no argument")
        result = meaning(self.atom())
        return np.conj(result) if conjugated else result

    def series(self):
        r"""A sum with the limits _{k=1}^{N}, _{k\ge1}, _{k\le n} or _k."""
        self.expect("_")
        index, *condition = self.group()
        first, last = -np.inf, np.inf
        if condition[:1] == [r"\le"]:
            last = self.value(tuple(condition[1:]))
        elif condition:
            first = self.value(tuple(condition[1:]))
        if self.accept("^"):
            last = self.value(self.group())
        if np.ndim(first) or np.ndim(last) or first > last:
            raise UnreadableError("the limits of a sum must be two numbers in order")
        start, outer, total = self.at, self.letters, 0
        for k in np.arange(max(first, -REACH), min(last, REACH) + 1.0):
            self.at, self.letters = start, outer | {index: k}
            total = total + self.product()
        self.letters = outer
        return total

    def samples(self):
        """A finite sequence in braces, at the indices n. The arrow marks n = 0."""
        listed, origin = [], 0
        while not listed or self.accept(";"):
            if self.accept(r"\underset", r"\uparrow"):
                origin = len(listed)
            listed.append(self.sum())
        self.expect(r"\}")
        return sequence(listed, -origin)(self.letter("n"))
