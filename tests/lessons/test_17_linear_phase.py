"""Lesson 17, checked against SciPy and direct computation."""

import numpy as np
import pytest
from scipy import signal

from tests.lessons.printed import Lesson
from zcourse import demos, figures
from zcourse.tutor.sheets.trials import trial

LESSON = Lesson(17, omega=np.linspace(0, np.pi, 400))

OMEGA = np.linspace(0, np.pi, 400)


def amplitude(h, antisymmetric=False, omega=OMEGA):
    """The DTFT without its delay and its factor j; complex if the phase is not linear."""
    return signal.freqz(h, 1, omega)[1] * np.exp(0.5j * (len(h) - 1) * omega) / (1j if antisymmetric else 1)


def heights(panel):
    return np.imag(panel.marks[0].points)


@pytest.mark.parametrize("kind", [1, 2, 3, 4])
def test_amplitude_formulas_and_figures(kind):
    h = figures.linear_phase_types().panels[kind - 1].marks[-1].values
    N, wave = len(h) - 1, np.cos if kind <= 2 else np.sin
    if kind % 2:
        formula = h[N // 2] + 2 * sum(h[N // 2 - n] * wave(OMEGA * n) for n in range(1, N // 2 + 1))
    else:
        formula = 2 * sum(h[(N + 1) // 2 - n] * wave(OMEGA * (n - 0.5)) for n in range(1, (N + 1) // 2 + 1))
    assert amplitude(h, kind > 2) == pytest.approx(formula)
    assert heights(figures.linear_phase_amplitudes().panels[kind - 1]) == pytest.approx(formula)


@pytest.mark.parametrize(("number", "antisymmetric"), [(1, False), (3, False), (4, True), (6, False)])
def test_amplitudes_of_the_examples(number, antisymmetric):
    example = LESSON.example(number)
    h = np.trim_zeros(example.given("h(n)", n=np.arange(9)))
    example.check(r"A(\omega)", amplitude(h, antisymmetric))
    example.check(r"H(e^{j\omega})", signal.freqz(h, 1, OMEGA)[1], A=lambda _: amplitude(h, antisymmetric))


def test_centred_filters():
    section, n = LESSON.section("FIR a fase zero"), np.arange(-1, 2)
    for h, H in [
        (r"\{1;\underset{\uparrow}{2};1\}", r"2+2\cos\omega"),
        (r"\{1;\underset{\uparrow}{0};{-1}\}", r"2j\sin\omega"),
    ]:
        section.check_value(H, amplitude(section.value(h, n=n)))


def test_companions():
    h, *others = np.array([[1, 2, 3, 2, 1], [-1, -2, 6, -2, -1], [1, -2, 3, -2, 1], [-1, 2, 6, 2, -1]]) / 9
    drawn = [heights(panel) for panel in figures.type_one_companions().panels]
    for A, *rest in ([amplitude(taps) for taps in (h, *others)], drawn):
        assert np.array(rest) == pytest.approx(np.array([1 - A, A[::-1], 1 - A[::-1]]))
    assert drawn[0] == pytest.approx(amplitude(signal.firwin(21, 0.25, scale=False)))


def test_factors_of_the_groups_of_zeros():
    r, cos = 0.5, np.cos(np.pi / 3)
    quadruple = np.convolve([1, -2 * r * cos, r**2], [1, -2 * cos / r, r**-2])
    factors = [quadruple, [1, -2 * cos, 1], [1, -r - 1 / r, 1], [1, 0, -1]]
    for panel, factor in zip(figures.linear_phase_zero_groups().panels, factors, strict=True):
        assert np.poly(panel.marks[1].points) == pytest.approx(factor, abs=1e-7)
    assert quadruple == pytest.approx([1, -5 / 2, 21 / 4, -5 / 2, 1])


@pytest.mark.parametrize(("kind", "at_one", "at_minus_one"), [(1, 0, 0), (2, 0, 1), (3, 1, 1), (4, 1, 0)])
def test_table_of_forced_zeros(kind, at_one, at_minus_one):
    forced = figures.linear_phase_forced_zeros().panels[kind - 1].marks[-1].points
    assert forced == [1] * at_one + [-1] * at_minus_one
    for p, q in [(0, 0), (2, 0), (0, 2)]:
        h = np.poly([0.5, 2, *[1] * (at_one + p), *[-1] * (at_minus_one + q)])
        assert h == pytest.approx(h[::-1] if kind <= 2 else -h[::-1])
        assert len(h) % 2 == kind % 2


@pytest.mark.parametrize("kind", [1, 2, 3, 4])
@pytest.mark.parametrize("half", [(0.3, -0.7, 0.1, 1), (0, 0.4, 0.4, -9), (0, 0, 0, 1), (0.01, 1, 1, 1)])
def test_demo_draws_the_amplitude_and_zeros_of_its_taps(kind, half):
    d = demos.linear_phase_taps()
    d.set(kind=kind, taps=tuple(1j * tap for tap in half))
    taps, curve, plane = d.scene.panels
    h = np.array(taps.marks[-1].values)
    assert h[:4] == pytest.approx(np.clip(half, -1, 1))
    assert heights(curve) == pytest.approx(amplitude(h, kind > 2))
    if kind > 1 or any(half[:3]):
        zeros = [*plane.marks[1].points, *plane.marks[-1].points]
        assert np.poly(zeros) == pytest.approx(np.trim_zeros(h) / np.trim_zeros(h)[0], abs=1e-5)


@pytest.mark.parametrize("kind", [1, 2, 3, 4])
def test_alternating_signs_give_a_highpass_only_in_types_one_and_four(kind):
    d = demos.linear_phase_taps(kind)
    d.set(**d.scene.controls[2].changes)
    assert (abs(heights(d.scene.panels[1])).argmax() == len(OMEGA) - 1) == (kind in (1, 4))
    assert d.scene.caption[0].endswith(r"A(\pi) = 0$") == (kind in (2, 3))


def test_repeated_zeros_show_their_multiplicity():
    plane = demos.linear_phase_taps(4, (0.1j,) * 4).scene.panels[2]
    assert np.poly(plane.marks[1].points) == pytest.approx([1, 1, 1, 1])
    assert [mark.text for mark in plane.marks[2:-1]] == ["(2)"] * 3


def test_demo_with_no_filter_or_no_such_type():
    d = demos.linear_phase_taps()
    d.set(taps=(0j,) * 4)
    assert "nulli" in d.scene.caption[1]
    d.set(kind=5)
    assert d.error


def test_null_end_samples_are_pointed_out():
    d = demos.linear_phase_taps()
    assert "più corto" not in d.scene.caption[1]
    d.set(taps=(0j, 1 + 1j, 2 + 0j, 3 + 1j))
    assert "più corto" in d.scene.caption[1]


def key(name):
    return complex(trial(name).parts["value"].key)


def is_linear(h):
    return np.ptp(signal.group_delay((h, 1), [0.3, 0.9, 1.4, 2.5])[1]) < 1e-9


def test_which_filters_have_linear_phase():
    assert not is_linear([2, 1, 3, -1, -2])
    assert all(map(is_linear, [[2, 1, 0, -1, -2], [2, 5, -1, 1, key("17.1").real, -2], [1, 0, 0, -1]]))
    assert np.ptp(signal.group_delay(([1, 1], [1, -0.5]), [0.3, 2.5])[1]) > 1


def test_amplitudes_worked_by_hand():
    cos, sin = np.cos, np.sin
    assert amplitude([1, 2, 3, 2, 1]) == pytest.approx(3 + 4 * cos(OMEGA) + 2 * cos(2 * OMEGA))
    assert amplitude([1, 2, 2, 1]) == pytest.approx(4 * cos(OMEGA / 2) + 2 * cos(1.5 * OMEGA))
    assert amplitude([1, 2, 0, -2, -1], True) == pytest.approx(4 * sin(OMEGA) + 2 * sin(2 * OMEGA))
    assert amplitude([1, 2, -2, -1], True) == pytest.approx(4 * sin(OMEGA / 2) + 2 * sin(1.5 * OMEGA))
    assert amplitude([3, -1, 1, -3], True, np.array([np.pi / 3])) == pytest.approx([key("17.2")])


def test_a_negative_amplitude_adds_pi():
    assert signal.freqz([1, 1, 1], 1, [np.pi / 2, np.pi])[1] == pytest.approx([-1j, 1])
    assert np.angle(signal.freqz([1, -1, 1], 1, [np.pi / 2])[1]) == pytest.approx([key("17.3")])


def test_zeros_worked_by_hand():
    q = 1 + 1j * np.sqrt(3)
    assert 4 * np.poly([q, q.conjugate(), q / 4, q.conjugate() / 4]) == pytest.approx([4, -10, 21, -10, 4])
    assert sorted(np.roots([3, 7, -7, -3])) == pytest.approx([-3, -1 / 3, 1])
    h = np.array([1, 3.5, 3.5, 1]) / 9
    assert [*sorted(np.roots(h)), h.sum()] == pytest.approx([-2, -1, -0.5, 1])
    inner = [zero for zero in np.roots(np.convolve([1, -6, 10], [10, -6, 1])) if abs(zero) < 1 and zero.imag > 0]
    assert inner == pytest.approx([key("17.5")])


def test_dividing_out_a_forced_zero():
    example = LESSON.example(9)
    _, (_, *coefficients), _, (_, *sums) = example.table("z^3")
    h = [example.value(cell) for cell in coefficients]
    example.check("H(z)", np.polyval(h, 2j) / 2j**3, z=2j)
    quotient, remainder = np.polydiv(h, [1, -1])
    example.check_cells(sums, [*quotient, *remainder])
    example.check("3z^3+7z^2-7z-3", np.polyval(h, 2j), z=2j)
    quotient, remainder = np.polydiv(example.value("3,7,7,3"), [1, 1])
    for worked, value in [("7-3", quotient[1]), ("7-4", quotient[2]), ("3-3", remainder[0])]:
        example.check(worked, value)
