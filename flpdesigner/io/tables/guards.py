"""The apostrophe that keeps a spreadsheet from running a name as a formula."""

import re

# Where a cell may begin: a spreadsheet set to another separator splits a name at these signs, and
# drops the quotation marks that follow. The apostrophe itself needs a guard too.
_CELL_START = r"(?:^|(?<=[;\t\r\n]))"
_RISK = r"""(?=[ "]*[=+\-@'])"""
_UNGUARDED = re.compile(rf"{_CELL_START}{_RISK}|^(?=[\t\r])")
_GUARDS = re.compile(rf"{_CELL_START}'{_RISK}|^'(?=[\t\r\n])")


def guarded(text: str) -> str:
    return _UNGUARDED.sub("'", text)


def unguarded(text: str) -> str:
    return _GUARDS.sub("", text) if "'" in text else text
