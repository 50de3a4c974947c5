"""The plain-Python arithmetic of the scenes, against NumPy."""

import numpy as np
import pytest

from zcourse.widgets.numeric import dft


@pytest.mark.parametrize("size", [1, 2, 7, 12, 90, 4096, 7992])
def test_the_fft_agrees_with_numpy_at_any_length(size):
    real, imag = np.random.default_rng(size).normal(size=(2, size))
    x = real + 1j * imag
    np.testing.assert_allclose(dft(x.tolist()), np.fft.fft(x), rtol=0, atol=1e-9)
