import pytest
from hypothesis import given
from hypothesis import strategies as st

from flpdesigner.io.tables.delimited import clipboard_grid
from flpdesigner.io.tables.numbers import parse_number
from flpdesigner.model import InputError


@pytest.mark.parametrize(
    ("text", "value"),
    [
        (" 12.5 ", 12.5),
        ("12,5", 12.5),
        ("0,043", 0.043),
        ("1.234", 1.234),
        ("1,234.5", 1234.5),
        ("1.234,5", 1234.5),
        ("1\u202f234,5", 1234.5),
        ("1'234.5", 1234.5),
        ("1,234,567", 1234567),
        ("12,34,567", 1234567),
        ("−2", -2),
        ("(2)", -2),
        ("１２", 12),
        ("1,5E+03", 1500),
        ("$ 3.50", 3.5),
    ],
)
def test_numbers_as_people_write_them(text, value):
    assert parse_number(text) == value


@pytest.mark.parametrize("text", ["", "nan", "inf", "1e999", "1,2,3", "1 2", "1_0", "3²", "1,234"])
def test_anything_else_is_refused(text):
    with pytest.raises(InputError):
        parse_number(text)


def test_the_decimal_mark_settles_what_reads_both_ways():
    assert parse_number("1,234", "point") == parse_number("1.234", "comma") == 1234


@given(st.floats(allow_nan=False, allow_infinity=False))
def test_every_float_reads_back(value):
    assert parse_number(repr(value)) == value


def test_clipboard_cells_are_unquoted_trimmed_and_squared_off():
    assert clipboard_grid('a \t"b\tc"\r\n1,5\r\n') == [["a", "b\tc"], ["1,5", ""]]
