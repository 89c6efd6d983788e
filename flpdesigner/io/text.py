"""From a file to text: the one place that reads bytes within a limit, and that decodes them."""

import codecs
from pathlib import Path
from typing import NamedTuple

from flpdesigner.io.code_pages import guess_code_page
from flpdesigner.io.file_errors import explaining
from flpdesigner.model import InputError

MEGABYTE = 1_000_000

_MARKS = {  # UTF-32 comes first because its mark begins like that of UTF-16.
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_SAMPLE_BYTES = 4000  # Enough to tell UTF-16.


class Encoding(NamedTuple):
    name: str
    guessed: bool = False  # A legacy code page leaves no mark, so the user should be told.


def read_bytes(path: str | Path, limit: int) -> bytes:
    """The file's content. A file of more than `limit` bytes is refused without reading it all."""
    with explaining("read", Path(path)), Path(path).open("rb") as file:
        data = file.read(limit + 1)
    if len(data) > limit:
        raise InputError(f"{path} is larger than the limit of {limit / MEGABYTE:.0f} MB")
    return data


def decode(data: bytes, encoding: str | None = None) -> str:
    """Text without a byte-order mark and with "\\n" for line ends; by default detects how."""
    encoding = encoding or detect_encoding(data).name
    try:
        text = data.decode(encoding)
    except LookupError:
        raise InputError(f"unknown encoding {encoding!r}; try utf-8 or cp1252") from None
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        fault = "is cut off" if error.end == len(data) else f"is not valid {encoding}"
        raise InputError(f"line {line}: the text {fault}") from None
    return text.lstrip("\ufeff").replace("\r\n", "\n").replace("\r", "\n")


def detect_encoding(data: bytes) -> Encoding:
    for mark, name in _MARKS.items():
        if data.startswith(mark):
            return Encoding(name)
    # Digits and separators are ASCII in any language, and leave zero bytes in UTF-16.
    even, odd = (data[start:_SAMPLE_BYTES:2].count(0) for start in (0, 1))
    if max(even, odd) > 4 * min(even, odd) + min(len(data), _SAMPLE_BYTES) / 10:
        return Encoding("utf-16-le" if odd > even else "utf-16-be")
    if _is_utf8(data):
        return Encoding("utf-8")
    if even or odd:
        raise InputError("this is not a text file")
    return Encoding(guess_code_page(data), guessed=True)


def _is_utf8(data: bytes) -> bool:
    """Also if a byte or two are damaged: a code page would then garble every accent."""
    sound = data.decode("utf-8", "ignore")
    damaged = len(data) - len(sound.encode())
    return len(sound) - len(sound.encode("ascii", "ignore")) >= 2 * damaged
