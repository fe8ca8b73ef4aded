"""Text for labels and reports. It goes through these so that it is never taken for markup."""

import html
import re

_SUBSCRIPTED = re.compile(r"(?<!\w)([ftnIδσεKR])_([crτftRm])(?!\w)")


def rich(text: str) -> str:
    """Escaped text, with the methods' symbols such as f_c set as subscripts."""
    return _SUBSCRIPTED.sub(r"\1<sub>\2</sub>", html.escape(text)).replace("\n", "<br>")


def sentence(text: str) -> str:
    """Start with a capital, unless the text starts with a symbol or a key."""
    return text[0].upper() + text[1:] if re.match(r"[a-z]{2,}(?![\w])", text) else text
