"""Samples as a sound that is safe to play."""

import io
import math
import struct
import wave

from zcourse.errors import ZCourseError
from zcourse.widgets.controls import Sound

MAX_PEAK = 0.35
MAX_RMS = 0.12
_FADE_SECONDS = 0.02


def wav(sound: Sound) -> bytes:
    """Return a WAV file, faded in and out. A loud signal is turned down; a quiet one is never turned up."""
    x = [*map(float, sound.samples())]
    if not x or not all(map(math.isfinite, x)):
        raise ZCourseError("Il segnale non è limitato, quindi non si può ascoltare.")
    peak = max(1.0, max(map(abs, x)) / MAX_PEAK)
    x = [sample / peak for sample in x]
    rms = math.hypot(*x) / math.sqrt(len(x))
    level = 32767 / max(1.0, rms / MAX_RMS)
    fade = _FADE_SECONDS * sound.rate
    frames = (int(sample * level * min(1, n / fade, (len(x) - 1 - n) / fade)) for n, sample in enumerate(x))
    buffer = io.BytesIO()
    with wave.open(buffer, "wb") as file:
        file.setparams((1, 2, sound.rate, 0, "NONE", ""))
        file.writeframes(struct.pack(f"<{len(x)}h", *frames))
    return buffer.getvalue()
