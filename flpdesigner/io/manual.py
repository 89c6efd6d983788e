"""The manual that comes with the program: its pages as HTML, and a search of their text."""

import re
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path
from typing import NamedTuple

from markdown_it import MarkdownIt
from markdown_it.token import Token

from flpdesigner.io.bundled import manual_folder

PARTS = "guide", "reference", "internals"
# The guide is read in this order. Other pages follow by their titles.
_READING_ORDER = "tutorial", "from-cad", "todays-plant", "floors", "products", "no-layout"
# What a word found in a heading, and in each part, counts in a search.
_HEADING_WEIGHT = 10
_PART_WEIGHTS = {"guide": 6, "reference": 3, "internals": 1}


class Section(NamedTuple):
    heading: str
    anchor: str  # As GitHub makes it, so that one link serves both.
    text: str


class Page(NamedTuple):
    path: Path
    html: str
    sections: tuple[Section, ...]

    @property
    def title(self) -> str:
        return self.sections[0].heading

    @property
    def part(self) -> str:
        return self.path.parent.name


class Hit(NamedTuple):
    page: Page
    section: Section


@cache
def pages() -> tuple[Page, ...]:
    """All pages, in the order of the contents."""

    def place(page: Page) -> tuple[int, int, str]:
        name = page.path.stem
        turn = _READING_ORDER.index(name) if name in _READING_ORDER else len(_READING_ORDER)
        return PARTS.index(page.part), turn if page.part == "guide" else 0, page.title

    paths = [path for part in PARTS for path in (manual_folder() / part).glob("*.md")]
    return tuple(sorted(map(read_page, paths), key=place))


def read_page(path: Path) -> Page:
    markdown = MarkdownIt("commonmark").enable("table")
    tokens = markdown.parse(path.read_text("utf-8"))
    starts = [at for at, token in enumerate(tokens) if token.type == "heading_open"]
    sections: list[Section] = []
    for start, end in zip(starts, [*starts[1:], len(tokens)], strict=True):
        heading = _plain_text(tokens[start : start + 2])
        anchor = re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
        if earlier := sum(section.heading == heading for section in sections):
            anchor += f"-{earlier}"
        tokens[start].attrSet("id", anchor)
        sections.append(Section(heading, anchor, _plain_text(tokens[start + 2 : end])))
    return Page(path, markdown.renderer.render(tokens, markdown.options, {}), tuple(sections))


def search(query: str) -> list[Hit]:
    """The sections that hold every word of the query, the most fitting first."""
    if not (patterns := word_patterns(query)):
        return []
    scored = []
    for page in pages():
        for section in page.sections:
            whole = f"{page.title} {section.heading} {section.text}"
            if all(pattern.search(whole) for pattern in patterns):
                score = sum(
                    _HEADING_WEIGHT * len(pattern.findall(section.heading))
                    + len(pattern.findall(whole))
                    for pattern in patterns
                )
                scored.append((score * _PART_WEIGHTS[page.part], Hit(page, section)))
    return [hit for _, hit in sorted(scored, key=lambda pair: -pair[0])]


def word_patterns(query: str) -> list[re.Pattern[str]]:
    """A pattern for each word of the query. It matches the start of a word, singular or plural."""
    stems = [re.sub(r"(?<=\w{3})s$", "", word) for word in query.lower().split()]
    return [re.compile(rf"(?<![^\W_]){re.escape(stem)}", re.IGNORECASE) for stem in stems]


def _plain_text(tokens: Sequence[Token]) -> str:
    def pieces(tokens: Sequence[Token]) -> Iterator[str]:
        for token in tokens:
            if token.type in ("text", "code_inline", "fence"):
                yield token.content
            elif token.type == "inline":
                yield from pieces(token.children or ())
            elif token.block or token.type == "softbreak":
                yield " "

    return " ".join("".join(pieces(tokens)).split())
