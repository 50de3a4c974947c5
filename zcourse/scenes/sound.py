"""Samples as a sound that is safe to play."""

import io
import wave

import numpy as np

from zcourse.errors import ZCourseError
from zcourse.scenes.model import Sound

MAX_PEAK = 0.35
MAX_RMS = 0.12
_FADE_SECONDS = 0.02


def wav(sound: Sound) -> bytes:
    """A WAV file, faded in and out. A loud signal is turned down; a quiet one is never turned up."""
    x = np.asarray(sound.samples(), dtype=float)
    if not x.size or not np.isfinite(x).all():
        raise ZCourseError("Il segnale non è limitato, quindi non si può ascoltare.")
    x = x / max(1.0, np.abs(x).max() / MAX_PEAK)
    x = x / max(1.0, np.sqrt(np.mean(x**2)) / MAX_RMS)
    from_edge = np.minimum(np.arange(x.size), np.arange(x.size)[::-1])
    x = x * np.minimum(1, from_edge / (_FADE_SECONDS * sound.rate))
    buffer = io.BytesIO()
    with wave.open(buffer, "wb") as file:
        file.setparams((1, 2, sound.rate, 0, "NONE", ""))
        file.writeframes((x * 32767).astype("<i2").tobytes())
    return buffer.getvalue()
