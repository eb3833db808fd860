"""Bytes as text."""

import codecs
import json
import re

from icelib.errors import InputError

_CONTROL = re.compile("[\x01-\x08\x0e-\x19]")


def decode(raw: bytes, encoding: str | None) -> tuple[str, str]:
    """The text with plain line ends, and the name of its encoding."""
    from bs4 import UnicodeDammit  # Slow to import, and many runs read no file.

    try:
        # The standard library knows UTF-16 that has no byte-order mark.
        first = codecs.lookup(encoding or json.detect_encoding(raw)).name
    except (LookupError, ValueError):
        raise InputError(f"encoding {encoding!r} is not known: give one such as cp1251") from None
    found = UnicodeDammit(raw or b"\n", user_encodings=[first, "cp1252", "latin-1"])
    text = (found.unicode_markup or "").rstrip("\x00\x1a")
    if "\x00" in text or _CONTROL.search(text[:2000]):
        raise InputError(
            "it is not text, Excel, Parquet or NetCDF: save it as one of them, or set encoding",
            code="not_text",
        )
    text = re.sub("\r+\n?", "\n", text) if "\r\r\n" in text[:2000] else text
    return text.replace("\r\n", "\n").replace("\r", "\n"), str(found.original_encoding)


def decode_text(raw: bytes, encoding: str | None = None) -> str:
    r"""Turn a file's bytes into text with plain line ends.

    Parameters
    ----------
    raw : bytes
        Text in UTF-8, UTF-16, UTF-32 or Windows-1252.
    encoding : str, optional
        Another code page, such as "cp1251". A byte-order mark in the file overrules it.

    Returns
    -------
    str
        The text. Bytes that are not text raise an InputError with the code "not_text".

    Examples
    --------
    >>> decode_text("Luleå\r\n".encode("cp1252")), decode_text("Luleå".encode("utf-16"))
    ('Luleå\n', 'Luleå')
    """
    return decode(raw, encoding)[0]
