import contextlib

from hypothesis import given, settings
from hypothesis import strategies as st

from flpdesigner.io.project.file import format_project, parse_project
from flpdesigner.io.tables.sources import KINDS, find_tables, first_of_each_kind
from flpdesigner.model import InputError
from tests.io.tables.reading import imported, sheets

HEADERS = "Name|Area|Width|Length|Qty|X|Y|From|To|Flow|Part|Route|Step 1|Step 2|Aspect|Size|No"
VALUES = "|||A|B|E|X|a|Total|-|m²|0|1|2|3|-1|1,5|1.250|1e300|1e-300|2x3|1:0|A-B|A>"
ROWS = st.lists(st.sampled_from(VALUES.split("|")), max_size=5)
HEADER = st.lists(st.sampled_from([*HEADERS.split("|"), "", "A", "B", "1", "2"]), max_size=5)


@settings(max_examples=150)
@given(HEADER, st.lists(ROWS | HEADER, max_size=6))
def test_any_table_gives_a_project_that_can_be_saved_or_a_message(header, rows):
    text = "\n".join(map(";".join, [header, *rows]))
    if tables := find_tables(sheets(text)):
        assert first_of_each_kind(tables, [])
    for kind in KINDS:
        project = None
        with contextlib.suppress(InputError):
            project = imported(**{kind: text}, negative_apart=True).project
        if project:
            assert parse_project(format_project(project)) == project
