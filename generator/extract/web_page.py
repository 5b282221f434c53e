"""HTML and Markdown as the lines that a reader sees, with a tab between a row's cells."""

import hashlib
import re
from pathlib import Path

from bs4 import BeautifulSoup
from bs4.element import NavigableString, Tag
from markdown_it import MarkdownIt

from generator.errors import error
from generator.extract.text import STRUCK_OUT, not_read, ordinary

NEW_PART = "\f"  # stands before an article or a rule, in a whole page
SCRIPT = "[script]"  # begins the line of a script, in a whole page

_HTML = re.compile(r"\s*<(?:!doctype html|!--|\?xml|html|head|meta|body|table|div|p)\b", re.I)
_BLOCKS = re.compile(r"p|div|h[1-6]|hr|pre|li|[oud]l|d[td]|caption|section|article|blockquote")
_PICTURES = {"img", "svg", "canvas", "iframe", "object", "embed", "video"}
_HIDING = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.I)
_LINE_END, _RAISED = "\x1e", "\x1f"  # stand in the text until its lines are made


def is_html(text: str, path: Path) -> bool:
    """Whether a text is a web page, by its file's name or by its first tag."""
    return path.suffix.lower() in (".html", ".htm") or bool(_HTML.match(text))


def markdown_as_html(text: str) -> str:
    """Return Markdown as a page. A tab still parts two cells, as a wide gap."""
    parser = MarkdownIt("commonmark", {"breaks": True}).enable(["table", "strikethrough"])
    return str(parser.render(text.replace("\t", "\u2003\u2003").replace("\f", "\n")))


def page_text(source: str, path: Path, most_tags: int, is_whole: bool = False) -> str:
    """Return a page's lines. A whole page also has what is hidden, and what its scripts hold."""
    if source.count("<") > most_tags:
        raise error(f"has over {most_tags:,} tags, which is the limit. Split it.", path)
    try:
        return _as_lines(_Reader(is_whole).inside(BeautifulSoup(source, "html5lib")))
    except RecursionError:
        raise error("has tags that are nested too deeply. Save it as PDF.", path) from None


class _Reader:
    """Gives the text of a page's elements."""

    def __init__(self, is_whole: bool) -> None:
        self.is_whole = is_whole

    def inside(self, tag: Tag) -> str:
        """Return the text of all that stands in an element."""
        pieces = []
        for child in tag.children:
            if isinstance(child, Tag):
                pieces.append(self._element(child))
            elif type(child) is NavigableString:  # and no comment
                keeps_spaces = tag.name == "pre" or (tag.parent and tag.parent.name == "pre")
                pieces.append(child if keeps_spaces else re.sub(r"[ \t\r\n\f]+", " ", child))
        return "".join(pieces)

    def _element(self, tag: Tag) -> str:
        if tag.name == "script" and self.is_whole:
            return f"{_LINE_END}{SCRIPT} {' '.join(tag.get_text().split())}{_LINE_END}"
        if tag.name in ("title", "script", "style", "template") or tag.get("type") == "hidden":
            return ""
        if _is_hidden(tag):
            return f"[hidden] {self._shown(tag)}" if self.is_whole else ""
        if tag.name in ("s", "del", "strike") or "line-through" in str(tag.get("style")):
            return f" {STRUCK_OUT} "
        return self._shown(tag)

    def _shown(self, tag: Tag) -> str:
        if tag.name in _PICTURES:
            digest = hashlib.sha256(str(tag.get("src") or tag).encode()).hexdigest()[:8]
            picture = f"[a picture, {digest}]" if self.is_whole else not_read("a picture")
            return f"{_LINE_END}{picture}{_LINE_END}"
        if tag.name == "br":
            return "\n"
        if tag.name == "input":
            return f" {tag.get('value', '')} "
        if tag.name == "table":
            return f"{_LINE_END}{self._table(tag)}{_LINE_END}"
        if tag.name in ("ol", "ul"):
            _number_items(tag)
        text = self.inside(tag)
        if tag.name == "sup":
            return _RAISED + text
        if tag.name in ("article", "hr") and self.is_whole:
            text = NEW_PART + text
        return f"{_LINE_END}{text}{_LINE_END}" if _BLOCKS.fullmatch(tag.name) else text

    def _table(self, table: Tag) -> str:
        """A cell that fills its row, or holds a table, only lays the page out: its lines stay."""
        lines = [self.inside(caption) for caption in table("caption", recursive=False)]
        spanned: dict[tuple[int, int], str] = {}  # by row and column
        rows = [row for group in table(recursive=False) for row in group("tr", recursive=False)]
        for number, row in enumerate(rows):
            cells = self._cells(row, number, spanned)
            if sum(map(bool, cells)) < 2 or any("\t" in cell for cell in cells):
                lines += filter(None, cells)
            else:
                lines.append("\t".join(" ".join(cell.split()) for cell in cells))
        return "\n".join(lines)

    def _cells(self, row: Tag, number: int, spanned: dict[tuple[int, int], str]) -> list[str]:
        """Return a row's cells under their heads. One that spans rows stands in each of them."""
        if row.parent and (_is_hidden(row) or _is_hidden(row.parent)):
            return ["[a hidden row]"] if self.is_whole else []
        if "line-through" in str(row.get("style")):
            return [STRUCK_OUT]
        cells: list[str] = []
        for cell in [*row(["td", "th"], recursive=False), None]:
            while (number, len(cells)) in spanned:
                cells.append(spanned.pop((number, len(cells))))
            if cell is not None:
                text = _as_lines(self._element(cell))
                for below in range(1, _span(cell, "rowspan")):
                    spanned[number + below, len(cells)] = text
                cells += [text, *[""] * (_span(cell, "colspan") - 1)]
        return cells


def _is_hidden(tag: Tag) -> bool:
    return tag.has_attr("hidden") or bool(_HIDING.search(str(tag.get("style"))))


def _span(cell: Tag, attribute: str) -> int:
    span = str(cell.get(attribute))
    return int(span) if re.fullmatch(r"[1-9]\d?", span) else 1


def _number_items(listing: Tag) -> None:
    """Write before each item of a list the number or the bullet that a browser shows."""
    for number, item in enumerate(listing("li", recursive=False), 1):
        item.insert(0, f"{number}. " if listing.name == "ol" else "- ")


def _as_lines(text: str) -> str:
    """The blocks that begin or end at one place end one line. A raised digit joins no other."""
    text = re.sub(rf"(?<=\d){_RAISED}(?=\d)", " ", text).replace(_RAISED, "")
    text = re.sub(f"\n?{_LINE_END}[ {_LINE_END}]*+", "\n", text)
    return "\n".join(ordinary(line.strip(" ")).rstrip(" ") for line in text.split("\n")).strip("\n")
