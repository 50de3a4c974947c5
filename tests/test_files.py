"""Decoding what users save."""

import pytest

from zcourse.files import decode

TEXT = "2·3ⁿ δ(n), è così"


@pytest.mark.parametrize(
    ("data", "text"),
    [
        (TEXT.encode("utf-16-le"), TEXT),  # no byte-order mark
        (TEXT.encode("utf-32"), TEXT),
        ("è così, 2·3".encode("cp1252"), "è così, 2·3"),
        (TEXT.encode() + b"\xe8", TEXT + "\ufffd"),  # one stray byte
    ],
)
def test_decode(data, text):
    assert decode(data)[0] == text
