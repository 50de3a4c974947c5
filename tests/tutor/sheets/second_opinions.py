"""For each kind of exercise, a numerical check of the key that does not use the engine's algebra."""

import cmath
import re
from inspect import signature
from itertools import count
from types import SimpleNamespace

import numpy as np
from scipy import signal

from tests.oracles import close, contour, direct_sum, evaluate, inside, same_roots, typed, zeros_and_poles
from zcourse.notation.reading.syntax import parse
from zcourse.tutor.kinds.templates import filled

N = np.arange(-5, 9)
OMEGA = np.linspace(0, np.pi, 721)
CIRCLE = np.exp(1j * OMEGA)
POINTS = np.array([0.7 + 0.9j, -1.3 + 0.2j, 2.1j])


class Variant:
    """A problem's formulas and keys, in floating point."""

    def __init__(self, problem, gain="0.37", name=""):
        self.problem, self.fields, self.gain = problem, problem.exercise.fields, gain
        self.name = name or problem.exercise.id
        self.keys = {name: part.key for name, part in problem.parts.items()}

    def text(self, field, default=None):
        return self.plain(filled(str(self.fields.get(field, default)), dict(self.problem.values)))

    def plain(self, text):
        """With a number for the free letter."""
        return text.replace("K", f"({self.gain})")

    def function(self, field):
        return typed(self.text(field))

    def key(self, name):
        return typed(self.plain(self.problem.parts[name].key_text))

    def curve(self, name):
        return typed(self.keys[name].text.replace("ω", " n "))(OMEGA[1:-1])

    def system(self, field="H"):
        """The function of z of a formula, an equation or a sequence."""
        text = self.text(field)
        if "z" in text:
            return typed(text)
        if "=" in text:
            return lambda z: ratio_of(text, z)
        return np.vectorize(lambda z: direct_sum(typed(text), z))

    def impulse_response(self, indices):
        return self.samples("H", indices) if "z" in self.text("H") else self.function("H")(indices)

    def radius(self, field):
        """A radius in the ROC that the exercise names."""
        moduli = [size for size in abs(zeros_and_poles(self.text(field))[1]) if size > 1e-9] or [1]
        return {"causale": 1.5 * max(moduli), "anticausale": min(moduli) / 1.5, "stabile": 1}[
            self.text("roc", "causale")
        ]

    def samples(self, field, indices):
        return contour(self.function(field), self.radius(field), indices, 1024)


def converges(x, radius):
    far = np.array([-183, -182, -181, -180, 180, 181, 182, 183])
    with np.errstate(all="ignore"):
        return bool(np.all(np.nan_to_num(abs(x(far)) * float(radius) ** -far.astype(float), nan=0) < 1))


def transform(v):
    x = v.function("x")
    x = (lambda n, whole=x: np.where(n >= 0, whole(n), 0)) if v.fields.get("unilateral") else x
    if (roc := v.keys["roc"]) is None:
        return not any(converges(lambda n: 1e3 * x(n), r) for r in np.geomspace(0.1, 10, 200))
    edges = [(float(roc.inner), 1.12), (float(roc.outer), 1 / 1.12)]
    tight = all(converges(x, r * step) and not converges(x, r / step) for r, step in edges if 0 < r < np.inf)
    z = inside(roc) * np.exp(0.4j)
    ends = (roc.contains_zero, roc.contains_infinity) == (not x(np.arange(1, 9)).any(), not x(np.arange(-9, 0)).any())
    return tight and ends and close(v.key("X")(z), direct_sum(x, z, 250))


def by_properties(v):
    wide = np.arange(-14, 15)
    x = v.samples("X", wide)
    for operation in v.fields["operations"]:
        name, _, argument = filled(operation, dict(v.problem.values)).partition(" ")
        a = typed(argument or "0")(0).real
        x = {"shift": np.roll(x, int(a)), "scale": x * (a or 1.0) ** wide, "times_n": x * wide, "reverse": x[::-1]}[
            name
        ]
    return close(contour(v.key("Y"), inside(v.keys["roc"]), N), x[N + 14], 1e-5)


def bounded_by_poles(roc, text):
    moduli = abs(zeros_and_poles(text)[1])
    inner, outer = float(roc.inner), float(roc.outer)
    return not any(inner + 1e-6 < size < outer - 1e-6 for size in moduli) and all(
        min(abs(moduli - r)) < 1e-6 for r in (inner, outer) if 0 < r < np.inf
    )


def rocs(v):
    moduli = {round(size, 6) for size in abs(zeros_and_poles(v.text("X"))[1])} - {0}
    return len(set(v.keys["rocs"])) == len(moduli) + 1 and all(
        bounded_by_poles(roc, v.text("X")) for roc in v.keys["rocs"]
    )


def poles_zeros(v):
    zeros, poles = zeros_and_poles(v.text("X"))
    return same_roots([*map(complex, v.keys["zeros"])], zeros) and same_roots([*map(complex, v.keys["poles"])], poles)


def same_formula(v):
    return close(v.key("X")(POINTS), v.function("X")(POINTS))


def ratio_of(equation, z=POINTS):
    tree = parse(equation, equation=True)
    return -evaluate(tree, z, signals={"x": 1}) / evaluate(tree, z, signals={"y": 1})


def convolution(v):
    k, x, h = np.arange(-150, 151), v.function("x"), v.function("h")
    if "length" in v.fields:
        n = np.arange(v.fields["length"])
        return close(v.key("y")(n), np.fft.ifft(np.fft.fft(x(n)) * np.fft.fft(h(n))))
    return close(v.key("y")(N), [np.sum(x(k) * h(n - k)) for n in N])


def recurrence(v):
    """Iterate: the equation's coefficients are read off by a DFT of its z-form."""
    tree, z = parse(v.text("equation"), equation=True), np.exp(2j * np.pi * np.arange(8) / 8)
    constant = evaluate(tree, z, signals={})
    a = {k: np.mean((evaluate(tree, z, signals={"y": 1}) - constant) * z**-k).real for k in range(-3, 4)}
    a = {k: c for k, c in a.items() if abs(c) > 1e-12}
    initial = {int(at): typed(value)(0) for at, value in re.findall(r"y\((-?\d)\) = ([^;]+)", v.text("initial"))}

    def iterated(memory, driven, stop=9):
        y, top = {at: memory * value for at, value in initial.items()}, max(a)
        for at in range(max(y) + 1, stop):
            drive = v.function("x")(at - top) if "x" in v.fields else -constant[0]
            y[at] = (driven * drive - sum(c * y[at - top + k] for k, c in a.items() if k != top)) / a[top]
        return [y[n] for n in range(stop)]

    if "steady" in v.keys:
        n = np.arange(80)
        whole = v.key("steady")(n) + v.key("transient")(n)
        return close(whole, iterated(1, 1, 80)) and close(v.key("steady")(n[-8:]), whole[-8:])
    weights = {"y": (1, 1), "free": (1, 0), "forced": (0, 1)}
    return all(close(v.key(name)(np.arange(9)), iterated(*weights[name])) for name in v.keys)


def classes(text, radius):
    zeros, poles = zeros_and_poles(text)
    H, h = typed(text), contour(typed(text), radius, np.arange(-6, 12), 1024)
    stable = all((abs(pole) < 1 - 1e-9) if abs(pole) < radius else abs(pole) > 1 + 1e-9 for pole in poles)
    taps = np.trim_zeros(h.real.round(9))
    return {
        "causal": close(h[:6], np.zeros(6)),
        "stable": stable,
        "fir": close(poles, 0 * poles),
        "iir": not close(poles, 0 * poles),
        "real": close(h.imag, 0 * h.imag),
        "allpass": close(abs(H(CIRCLE)), np.ones(len(OMEGA))),
        "minimum_phase": stable and len(zeros) == len(poles) and all(abs(zeros) < 1 - 1e-9),
        "linear_phase": close(taps, taps[::-1]) or close(taps, -taps[::-1]),
    }


def design(v):
    text = v.problem.parts["H"].key_text
    H, (zeros, poles) = typed(text), zeros_and_poles(text)
    facts = classes(text, 1.5 * max([*abs(poles), 1]))
    checks = {
        "order": lambda limit: max(len(zeros), len(poles)) <= int(limit),
        "gain": lambda omega, gain: close(abs(H(np.exp(1j * typed(omega)(0)))), typed(gain)(0)),
        "pole": lambda place: min(abs(poles - typed(place)(0))) < 1e-7,
        "zero": lambda place: min(abs(zeros - typed(place)(0))) < 1e-7,
        "magnitude": lambda model: close(abs(H(CIRCLE)), abs(typed(model)(CIRCLE))),
    }
    lines = (filled(line, dict(v.problem.values)).partition(" ") for line in v.fields["specification"])
    return all(checks[name](*rest.split(";")) if rest else facts[name] for name, _, rest in lines)


def stable_gains(a, c):
    return max(k for k in np.arange(0, 20, 1 / 1200) if abs(a - c * k) <= 1 + 1e-9)


def alias(f, fs):
    return np.argmax(abs(np.fft.rfft(np.cos(2 * np.pi * f * np.arange(int(fs)) / fs))))


def tone(f, fs):
    return np.cos(2 * np.pi * f * np.arange(6) / fs)


def instalments(c, q, r):
    return 0 if c <= 0 else 1 + instalments(r * c - q, q, r)


def second_reflection(d):
    """The last coefficient of the quadratic e from which the step-up recursion, e + k₃·reversed e, gives d."""
    step_up = np.eye(4)[:, :3] + d[3] * np.eye(4)[::-1, :3]
    return np.linalg.lstsq(step_up, d)[0][2]


# The exercises whose value the sheet derives by hand, each worked out again from its statement.
FORMULAS = {
    "06-4": lambda r, M: 2 * np.pi / max(np.angle(np.roots([1, -2 * r * np.cos(2 * np.pi / M), r * r]))),
    "04-7": lambda a, b: max(np.roots(np.convolve([1, -a], [1, -b]))),
    "05-9b": lambda a, c: round(-np.log10(abs(1 / (1e9 * (1e9 - a)))) / 9),
    "06-8b": lambda r, M, q: 2 * np.pi / max(np.angle(np.roots([1, -2 * r * np.cos(2 * np.pi / M), r * r]))),
    "06-8c": lambda r, M, q: next(n for n in count() if r**n <= 0.01),
    "10-7a": lambda F, q: np.angle(np.exp(2j * np.pi * F * q / F)),
    "10-7d": lambda F, q: next(f for f in count(round(F * q) + 1) if close(tone(f, F), tone(F * q, F))),
    "11-7": lambda a, w: max(np.angle(np.roots([1, -2 * np.cos(w), 1]))),
    "14-5c": instalments,
    "14-10d": lambda a, c, d: next(n for n in count() if d * a ** (n + 1) < 1),
    "15-8c": lambda b, c, k, m: next(
        K for K in np.arange(-2, 2, 0.125) if close(abs(signal.freqz([c, b, m, 1], [1, K, b, c], [1])[1]), [1])
    ),
    "E3-2a": lambda F, M, c: np.angle(np.exp(2j * np.pi * (F / M) / F)),
    "08-5b": lambda a, b, M: contour(lambda z: z / (z - a) / (z - b), 1, [M])[0],
    "10-1": lambda f, F: cmath.phase(cmath.exp(2j * np.pi * f / F) * -1) + np.pi,
    "10-3": lambda a, b, M: cmath.rect(np.exp(-a / M), np.pi * b / M),
    "10-5": lambda f, F, M: alias(M * F - f, F),
    "11-5": stable_gains,
    "15-1": lambda a, c: 1 / abs(signal.freqz([c], [1, -a], OMEGA)[1]).max(),
    "15-5": lambda a, b, c: second_reflection([1, a, b, c]),
    "17-2b": lambda a, M: signal.group_delay(([1, a, *[0] * int(M - 3), a, 1], 1), [0.2])[1][0],
}


def value(v):
    quantity, key = v.fields["quantity"], v.keys["value"]
    if quantity == "formula":
        values = dict(v.problem.values)
        return close(
            complex(key),
            FORMULAS[v.name](**{name: typed(values[name])(0).real for name in signature(FORMULAS[v.name]).parameters}),
        )
    if "omega" in v.fields:
        H, omega = v.function("H"), v.function("omega")(0)
        at, after, before = (H(np.exp(1j * (omega + step))) for step in (0, 1e-5, -1e-5))
        found = {"gain": abs(at), "response": at, "phase": np.angle(at), "delay": np.angle(before / after) / 2e-5}
        return close(complex(key), found[quantity], 1e-6)
    if v.fields.get("roc") == "stabile":
        return quantity == "sum" and close(complex(key), v.samples("X", np.arange(-60, 60)).sum())
    zeros, poles = zeros_and_poles(v.text("X"))
    gain = v.function("X")(7) * np.prod(7 - poles) / np.prod(7 - zeros)
    x = signal.lfilter(
        np.pad(gain * np.atleast_1d(np.poly(zeros)), (len(poles) - len(zeros), 0)), np.poly(poles), np.eye(200)[0]
    )
    if key is None:
        return not close(x[-1], x[-2], 1e-3)
    return close(
        complex(key), {"initial": x[0], "final": x[-1], "sum": x.sum(), "energy": (abs(x) ** 2).sum()}[quantity]
    )


def smoothed(a, x):
    return signal.lfilter([1 - a], [1, -a], x)


def stepped_up(ks):
    d = np.ones(1)
    for k in ks[::-1]:
        d = np.append(d, 0) + k * np.append(0, d[::-1])
    return d


def is_notch(result, f0, fs, r):
    zeros, poles, _ = signal.tf2zpk(*result)
    place = np.exp(2j * np.pi * f0 / fs * np.array([1, -1]))
    return same_roots(zeros, place) and same_roots(poles, r * place) and close(signal.freqz(*result, [0])[1], [1])


def fir_type(h):
    gains = signal.freqz(h, 1, [0.3, 1.1])[1] * np.exp(0.5j * (len(h) - 1) * np.array([0.3, 1.1]))
    return (2 - len(h) % 2) if close(gains.imag, [0, 0]) else (4 - len(h) % 2) if close(gains.real, [0, 0]) else 0


# Whether a result is right for its arguments.
PROGRAMS = {
    "z_sum": lambda got, x, first, z: close(got, np.polyval(x[::-1], 1 / z) * complex(z) ** -first),
    "circular": lambda got, x, h, N: close(got, np.fft.ifft(np.fft.fft(x, N) * np.fft.fft(h, N))),
    "coefficients": lambda got, roots: close(got, np.poly(roots)),
    "run_filter": lambda got, b, a, x: close(got, signal.lfilter(b, a, np.array(x, float))),
    "long_division": lambda got, b, a, count: close(got, signal.lfilter(b, a, np.eye(count)[0])),
    "is_stable": lambda got, a1, a2: got == all(abs(np.roots([1, a1, a2])) < 1),
    "group_delay": lambda got, q, p, w: close(
        got, -np.diff(np.unwrap(np.angle(signal.freqz_zpk(q, p, 1, [w - 1e-5, w + 1e-5])[1])))[0] / 2e-5, 1e-6
    ),
    "notch": is_notch,
    "iterate": lambda got, a, past, x: close(
        got, signal.lfilter([1], d := [1, *-np.array(a)], x, zi=signal.lfiltic([1], d, past))[0]
    ),
    "reflections": lambda got, d: close(stepped_up(got), d),
    "forward_backward": lambda got, a, x: close(got, smoothed(a, smoothed(a, x)[::-1])[::-1]),
    "fir_type": lambda got, h: got == fir_type(h),
}


def program(v):
    part = v.problem.program
    return all(PROGRAMS[part.name](got, *arguments) for got, arguments in zip(part.expected, part.cases, strict=True))


def transfer_function(v):
    text = v.problem.parts["H"].key_text
    return (
        close(typed(text)(POINTS), ratio_of(v.text("equation")))
        and bounded_by_poles(v.keys["roc"], text)
        and v.keys["roc"].contains_infinity
    )


def is_system(v, name, wanted, radius=None):
    """Whether the key is that function, on the ROC that is causal or that holds the radius."""
    text, roc = v.plain(v.problem.parts[name].key_text), v.keys["roc"]
    inner, outer = (float(edge.subs("K", float(v.gain))) for edge in (roc.inner, roc.outer))
    ring = SimpleNamespace(inner=inner, outer=outer)
    is_placed = inner < radius < outer if radius else outer == np.inf
    return close(typed(text)(POINTS * 3), wanted(POINTS * 3)) and bounded_by_poles(ring, text) and is_placed


def output(v):
    k = np.arange(14)
    return close(v.key("y")(k), np.convolve(v.impulse_response(k), v.function("x")(k))[:14], 1e-6)


def steady_state(v):
    k = np.arange(120)
    y = np.convolve(contour(v.system(), 1, k), v.function("x")(k))
    return close(v.key("y")(k[-8:]), y[k[-8:]], 1e-6)


def deconvolution(v):
    k = np.arange(14)
    return close(np.convolve(v.impulse_response(k), v.key("x")(k))[:14], v.function("y")(k), 1e-6)


def connection(v):
    G, F = v.function("G"), v.function("F")
    return v.fields["how"] == "feedback" and is_system(v, "H", lambda z: G(z) / (1 + G(z) * F(z)))


def is_stable_with(v, gain):
    H = Variant(v.problem, f"{gain:.6f}")
    z = np.exp(2j * np.pi * np.arange(8) / 8) * 9
    if "=" in H.text("H"):
        tree = parse(H.text("H"), equation=True)
        poles = np.roots([np.mean(evaluate(tree, z, signals={"y": 1}) * z**k).real for k in range(3)])
    else:
        poles = zeros_and_poles(H.text("H"))[1]
    return all(abs(poles) < 1)


def stable_range(v):
    ((low, high),) = ((float(a), float(b)) for a, b in v.keys["range"].spans)
    probes = [low - 1e-3, low + 1e-3, high - 1e-3, high + 1e-3]
    return [is_stable_with(v, each) for each in probes] == [False, True, True, False]


def parameter(v):
    (found,) = v.keys["values"]
    poles = zeros_and_poles(Variant(v.problem, str(found)).text("H"))[1]
    return min(abs(poles - typed(v.text("condition").removeprefix("polo in"))(0))) < 1e-6


def spectrum(v):
    H = v.function("H")(CIRCLE[1:-1])
    return all(close(v.curve(name), {"response": H, "squared": abs(H) ** 2}[name]) for name in v.keys)


def band(v):
    H, (cutoff,) = v.function("H"), v.keys["cutoff"]
    peak = abs(H(CIRCLE)).max()
    return close(float(v.keys["peak"]), peak) and close(abs(H(np.exp(1j * float(cutoff)))), peak / np.sqrt(2))


def linear_phase(v):
    kind, omega = v.keys["type"].integer, OMEGA[1:-1]
    taps = np.trim_zeros(contour(v.function("H"), 1, np.arange(9)).real.round(9))
    whole = (1j if kind > 2 else 1) * np.exp(-1j * omega * float(v.keys["delay"])) * v.curve("A")
    return kind == fir_type(taps) and close(whole, v.function("H")(CIRCLE[1:-1]))


def decomposition(v):
    M, A = (classes(v.problem.parts[name].key_text, 1) for name in "MA")
    product = v.key("M")(POINTS) * v.key("A")(POINTS)
    return close(product, v.function("H")(POINTS)) and M["minimum_phase"] and A["allpass"] and A["causal"]


def coupled(v):
    values = {name: typed(text)(0).real for name, text in v.problem.values}
    step = np.array([[1 - values["q"], values["q"]], [values["q"], 1 - values["q"]]])
    states = [np.linalg.matrix_power(step, n) @ [values["A"], values["B"]] for n in range(9)]
    return close([v.key(name)(np.arange(9)) for name in "ab"], np.transpose(states))


def match(v):
    """Each map's letter names the plot that has its own samples, or its own magnitudes."""
    plots = dict(re.findall(r"Grafico (\w): [^;]*?(-?−?[\d,]+;[^G]*)", v.problem.task.exhibit.alt))
    for text, (letter,) in zip(v.fields["maps"], v.keys.values(), strict=True):
        X = typed(filled(text, dict(v.problem.values)))
        wanted = abs(X(CIRCLE[::180])) if "plots" in v.fields else contour(X, 1.5, range(8)).real
        shown = [float(each.strip(". ").replace(",", ".").replace("−", "-")) for each in plots[letter].split(";")]
        if not close(shown, wanted, 0.06):
            return False
    return True


CHECKS = {
    "output": output,
    "steady_state": steady_state,
    "identification": lambda v: is_system(v, "H", lambda z: v.system("y")(z) / v.system("x")(z)),
    "inverse_system": lambda v: is_system(v, "G", lambda z: 1 / v.function("H")(z), int("choose" in v.fields)),
    "deconvolution": deconvolution,
    "connection": connection,
    "diagram": lambda v: is_system(v, "H", v.function("H")),
    "structure": lambda v: v.keys["delays"] == len(zeros_and_poles(v.text("H"))[1]),
    "stable_range": stable_range,
    "parameter": parameter,
    "spectrum": spectrum,
    "band": band,
    "linear_phase": linear_phase,
    "decomposition": decomposition,
    "coupled": coupled,
    "match": match,
    "placement": poles_zeros,
    "sample": lambda v: close(complex(v.keys["value"]), v.samples("X", [v.fields["n"]])[0], 1e-6),
    "correlation": lambda v: close(
        v.key("r")(N), [np.sum(v.function("x")(np.arange(99)) * v.function("x")(np.arange(99) - n)) for n in N]
    ),
    "transform": transform,
    "property": by_properties,
    "inverse": lambda v: close(v.key("x")(N), v.samples("X", N), 1e-6),
    "rocs": rocs,
    "poles_zeros": poles_zeros,
    "map": lambda v: same_formula(v) and bounded_by_poles(v.keys["roc"], v.text("X")),
    "partial_fractions": same_formula,
    "samples": lambda v: close(
        [*map(complex, v.keys["samples"])],
        v.samples("X", v.problem.parts["samples"].first + np.arange(v.fields["count"])),
    ),
    "convolution": convolution,
    "transfer_function": transfer_function,
    "equation": lambda v: close(ratio_of(v.plain(v.problem.parts["equation"].key_text)), v.function("H")(POINTS)),
    "recurrence": recurrence,
    "classify": lambda v: v.keys.items() <= classes(v.text("H"), v.radius("H")).items(),
    "value": value,
    "design": design,
    "program": program,
}
