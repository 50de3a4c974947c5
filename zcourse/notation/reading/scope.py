"""Topics that border on the course, so that a refusal can say that they are not in it."""

from __future__ import annotations

import re

_OUTSIDE = {
    r"[\w)]!(?!=)|factorial": "Una sequenza con un fattoriale non ha trasformata razionale, ed è fuori dal corso.",
    r"\[\s*\[|\\begin\{[bp]?matrix\}|Matrix|\bmatric|\[[^\[\]]*\d[ ,]+[-\d][^\[\]]*;[^\[\]]*\]\s*[·*]?\s*[xu]": (
        "Le matrici di stato sono fuori dal corso: scrivi un'equazione per ogni variabile, come x1(n+1) = x2(n)."
    ),
    r"(?i:tralicci|lattice|coefficienti di riflessione)": "Le strutture a traliccio sono fuori dal corso.",
    r"[A-Z]\w?\(s\)|(?i:tustin|\b(?:zoh|boz)\b|bilinear|discretizz|mantenitor)|/\s*\(?\s*s\b": (
        "Le funzioni di s e la discretizzazione di un sistema continuo sono fuori dal corso."
    ),
}


def outside(text: str) -> str:
    """Why a text that could not be read is not the course's business; "" if nothing suggests so."""
    return next((reason for pattern, reason in _OUTSIDE.items() if re.search(pattern, text[:2000])), "")
