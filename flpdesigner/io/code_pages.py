"""Guessing the legacy code page of text that is mostly numbers, with a few names among them."""

import re
from itertools import islice

SAMPLE_WORDS = 2000

# Each has ø, which is also the sign for a diameter.
_WESTERN = ["äöüßéø", "àâçéèêëîïôùûüœø", "áàâãçéêíñóôõúüø", "àèéìòùø", "åäöæøé"]
# What Windows, Excel's "CSV (MS-DOS)" and "CSV (Macintosh)" write, the commonest first, with the
# letters beyond ASCII of each language that uses them.
_ALPHABETS = {
    "cp1252": _WESTERN,
    "cp1250": ["ąćęłńóśźż", "áäčďéěíĺľňóôřšťúůýž", "áéíóöőúüű", "ăâîşţ", "čćđšž"],
    "cp1254": ["âçğıİöşü"],
    "cp1257": ["ąčęėįšųūž", "āčēģīķļņšūž"],
    "cp850": _WESTERN,
    "mac_roman": _WESTERN,
}
_OTHER_SCRIPTS = ["cp1251", "cp1253", "cp1255", "cp1256", "cp932", "gb2312", "euc_kr", "cp950"]
_LAST_RESORT = ["cp874", "gb18030", "cp949"]  # These accept much that is written in the others.
_SIGNS = "²°µ×±€£§ºª\xa0"
# Punctuation lies at the edge of a word; inside one it is another code page's letter.
_EDGE_SIGNS = re.compile(r"(?<!\w)[„“”‘«»¿¡–—•…]+|[“”«»–—…]+(?!\w)|(?<=[mt])³|(?<=\w)[’–]")

_WORD = re.compile(rb"(?<![\x40-\xff])[\x40-\x7f]*+[\x80-\xff][\x40-\xff]*")
_IDEOGRAPH = re.compile("[\u4e00-\u9fff]")  # Rare in Korean today.
_ASCII = bytes(range(128))
_LATIN_SHARE = 0.6  # Words in a Latin script have fewer bytes beyond ASCII than this.


def guess_code_page(data: bytes) -> str:
    words = list(dict.fromkeys(match[0] for match in islice(_WORD.finditer(data), SAMPLE_WORDS)))
    letters = b"".join(word for word in words if len(word) > 2)
    sample = b" ".join(words)
    if len(letters.translate(None, _ASCII)) > _LATIN_SHARE * len(letters):
        from charset_normalizer import from_bytes

        for pages in (_OTHER_SCRIPTS, _LAST_RESORT):
            if possible := [page for page in pages if _plausible(data, page)]:
                best = from_bytes(sample, cp_isolation=possible).best()
                if best is not None:
                    return best.encoding
    # charset-normalizer needs whole sentences to tell the Latin code pages apart. An alphabet
    # does it with a word or two.
    possible = [page for page in _ALPHABETS if _decodes(data, page)]
    return min(possible, key=lambda page: _strangers(sample.decode(page), _ALPHABETS[page]))


def _plausible(data: bytes, page: str) -> bool:
    """Simplified Chinese also decodes as Korean and as Big5, and a few words do not show it."""
    if not _decodes(data, page):
        return False
    if page == "euc_kr":
        return not _IDEOGRAPH.search(data.decode(page))
    return page != "cp950" or not _decodes(data, "gb2312")


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except UnicodeDecodeError:
        return False
    return True


def _strangers(text: str, alphabets: list[str]) -> int:
    """How many characters do not belong to the language that fits best."""
    letters = [c for c in _EDGE_SIGNS.sub("", text) if not (c.isascii() or c in _SIGNS)]
    return min(sum(c not in known + known.upper() for c in letters) for known in alphabets)
