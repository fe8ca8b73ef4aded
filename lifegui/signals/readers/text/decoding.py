"""Bytes to text, however the file was saved."""

import codecs
import re
import unicodedata
from contextlib import suppress

from lifegui.errors import InputError

_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_CODE_PAGES = ("cp1252", "cp1250", "cp1251", "gb18030")
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1c-\x1f]")
_UNIT_SIGNS = "°µ²³±·×§‰–—‘’“”„…€\u00a0"
_WESTERN_LETTERS = "äöüßéèàçñóíáúãõåøâôêîûëï"
_CENTRAL_LETTERS = "äöüßéáíóúýôâîąćęłńśźżčďěňřšťůžőűăşţľ"


def _character_oddness(word: str, at: int, code_page: str) -> float:
    """How surprising one character beyond ASCII is, in its word."""
    character, around = word[at], word[max(at - 1, 0) : at] + word[at + 1 : at + 2]
    beside_latin = any(other.isascii() and other.isalpha() for other in around)
    if character in _UNIT_SIGNS or character in "μστε℃":
        inside = len(around) == 2 and around.isalpha() and character not in "µμ·×’\u00a0"
        return 2.0 if inside or not around.isascii() else 0.0
    if code_page == "cp1251":
        case_breaks = character.isupper() and at > 0 and word[at - 1].islower()
        return 2.0 if beside_latin or case_breaks or not "А" <= character <= "я" else 0.2
    if code_page == "gb18030":
        common = b"\xb0\xa1" <= character.encode("gb2312", "ignore") <= b"\xd7\xf9"
        return (1.5 if beside_latin else 0.3) if common or character in "（）：，" else 4.0
    letters = _WESTERN_LETTERS if code_page == "cp1252" else _CENTRAL_LETTERS
    if character.lower() not in letters:
        return 2.0
    return 0.1 if beside_latin or around.isascii() else 1.0


def _code_page(data: bytes) -> str:
    """The likeliest legacy code page. It can change a name, but never a number.

    General detectors need running prose; a rig's file has a few accented words among its digits.
    """
    words = {word for word in data.split()[:-1] or [data] if not word.isascii()}

    def oddness(code_page: str) -> float:
        decoded = [word.decode(code_page, "replace") for word in words]
        return sum(
            _character_oddness(word, at, code_page)
            for word in decoded
            for at, character in enumerate(word)
            if not character.isascii()
        )

    return min(_CODE_PAGES, key=lambda code_page: round(oddness(code_page), 6))


def _wide_or_marked(head: bytes) -> str | None:
    if marked := next((name for mark, name in _MARKS.items() if head.startswith(mark)), None):
        return marked
    head = head.rstrip(b"\0")
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) / 4 > 4 * min(even, odd):
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def _detected(data: bytes | memoryview) -> tuple[str, str]:
    head = bytes(data[:200_000])
    if not (used := _wide_or_marked(head[:2000])):
        with suppress(UnicodeDecodeError):
            return str(data, "utf-8"), "utf-8"
        sample = head.decode("utf-8", "replace")
        broken = sample.count("\ufffd")
        mostly_utf8 = len(sample) - len(sample.encode("ascii", "ignore")) > 4 * broken
        used = "utf-8" if mostly_utf8 else _code_page(head)
    return _as_text(data, used, "strict" if used.startswith("utf-16") else "replace"), used


def _as_text(data: bytes | memoryview, used: str, errors: str = "strict") -> str:
    try:
        return str(data, used, errors)
    except LookupError:
        raise InputError(f"'{used}' is not an encoding. Try utf-8 or cp1252.") from None
    except UnicodeError:
        raise InputError(
            f"the file is not valid {used} text. Check that it is whole, or state its encoding."
        ) from None


def decode(data: bytes | memoryview, encoding: str | None = None) -> tuple[str, str]:
    """The text with plain line ends, and the encoding that was used."""
    text, used = (_as_text(data, encoding), encoding) if encoding else _detected(data)
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if not text.isascii():
        text = unicodedata.normalize("NFC", text.replace("\ufeff", "").replace("\u200b", ""))
    text = text.rstrip("\0\x1a")
    if _CONTROL.search(text, 0, 20_000):
        raise InputError(
            "the file is neither text nor a format that LifeGUI reads. Export it as text or CSV."
        )
    return text, used
