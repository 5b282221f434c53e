"""Markdown, HTML and LaTeX, down to the words that a reader sees.

The result has a tab between cells, and a blank line between paragraphs.
"""

import html
import re
from dataclasses import dataclass, field
from html.parser import HTMLParser

from generator import limits
from generator.extract.text import ordinary

PICTURE = "\ufffc"  # stands in a text where its file has a picture
STRUCK_OUT = " [struck out] "  # in place of words that no longer count

_BLOCKS = {"p", "div", "table", "caption", "section", "blockquote", "ol", "ul"}
_BLOCKS |= {f"h{level}" for level in range(1, 7)}
_GAPS = {"td": "\t", "th": "\t", "tr": "\n", "br": " ", "li": " "}
_PICTURES = {"img", "svg", "canvas", "iframe", "object", "embed", "video"}
_STRUCK = {"s", "del", "strike"}
_UNSEEN = {"head", "script", "style", "template"}
_WITHOUT_END_TAG = {"img", "embed", "br", "hr", "input", "meta", "link", "col"}

MOST_TAGS = 150_000  # of a page; a sheet of ours has 500
_END_OF_LINE = "\x1e"  # where a block begins or ends

# A comment, or one of the conditions that Word and Outlook write like one.
_COMMENT = re.compile(r"<!--.*?(?:-->|\Z)|<!\[(?:if|endif)[^<>]*>|<\?xml[^<>]*>", re.S)
# A whole tag, or else a bracket that begins none. No part of it is tried twice, so it is linear.
_TAG_OR_BRACKET = re.compile(r"""(</?[a-zA-Z!](?:[^<>"'\[]|"[^"<]*+"|'[^'<]*+')*+>)|<""")
_STRIKING_STYLE = re.compile(r"line-through", re.I)
_HIDING_STYLE = re.compile(r"display\s*:\s*none|visibility\s*:\s*hidden", re.I)

# The tags that converters leave in Markdown. Anything else in brackets is text.
_TAG_IN_MARKDOWN = re.compile(
    r"""</?(?P<name> su[bp]|[biup]|em|strong|span|div|br|hr|img|font|center|h[1-6]|html|body|ol|ul
        |li|table|caption|t[rdh]|thead|tbody|tfoot|col|colgroup )\b (?:\s[^<>]*+)? /?>""",
    re.IGNORECASE | re.VERBOSE,
)
_ESCAPED = re.compile(r"\\([!-/:-@\[-`{-~])")  # a backslash, and any punctuation
_SET_ASIDE = 0xF0000  # escaped characters wait in this private range while the markup is removed
_IMAGE = re.compile(r"!\[[^\[\]\n]*\]\([^()\n]*\)")
_STRIKETHROUGH = re.compile(r"~~[^~]+~~|<(s|del|strike)>[^<]*</\1>")
_BEFORE_A_STACKED_FRACTION = re.compile(r"(?<=\d)(?=<sup>\d+</sup>[/⁄])")  # 1<sup>1</sup>/4
_BULLET_BEFORE_A_NUMBER = re.compile(r"^ *[-*•] +(?=\(\d+\))", re.M)
_HEADING_SIGN_OR_RULE = re.compile(r"^(?:#{1,6} +|[-|:+= \t]+$)", re.M)
_EMPHASIS = re.compile(r"(?<![^\s(])[*_]{1,3}(?=[^\s*_])|(?<=[^\s*_])[*_]{1,3}(?![^\s).,:])")

_ESCAPED_DOLLAR = re.compile(r"(?<!\\)((?:\\\\)*)\\\$")
_MATH = re.compile(
    r"""\$\$(?P<display>[^$]{1,400})\$\$
    | \$(?P<inline>[^$\n]{1,400})\$
    | \\\((?P<bracketed>(?:(?!\\\().){1,400}?)\\\)""",
    re.VERBOSE,
)
_LATEX_SYMBOLS = {"sigma": "σ", "pi": "π", "times": "*", "cdot": "*"}


@dataclass
class WebPage:
    """What an HTML page shows, and the data that its script would show."""

    outside: list[str] = field(default_factory=list)  # the pieces of text outside every article
    articles: list[list[str]] = field(default_factory=list)
    whole: list[str] = field(default_factory=list)  # all the pieces, in order
    data: list[str] = field(default_factory=list)  # each script that holds JSON


class _PageParser(HTMLParser):
    """Collects the text that a browser shows. The class `aid` marks what is only for the screen."""

    def __init__(self) -> None:
        super().__init__()
        self.page = WebPage()
        self._pieces = self.page.outside
        self._skipped = ""  # the tag whose content is being passed over
        self._depth = 0  # how many such tags are open
        self._is_data = False
        self._item: int | None = None  # the last number in a numbered list

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self._skipped:
            if tag == self._skipped:
                self._depth += 1
            return
        attributes = {name: value or "" for name, value in attrs}
        is_seen = _is_seen(tag, attributes)
        is_struck = tag in _STRUCK or bool(_STRIKING_STYLE.search(attributes.get("style", "")))
        if is_seen:
            self._open(tag)
        if is_seen and is_struck:
            self._add(STRUCK_OUT)
        if is_seen and tag == "input":
            self._add(f" {attributes.get('value', '')} ")
        has_no_words = not is_seen or is_struck or tag in _PICTURES
        if has_no_words and tag not in _WITHOUT_END_TAG:
            self._skipped, self._depth = tag, 1
            self._is_data = attributes.get("type") == "application/json"

    def handle_endtag(self, tag: str) -> None:
        if tag == self._skipped:
            self._depth -= 1
            if not self._depth:
                self._skipped, self._is_data = "", False
        elif self._skipped:
            return
        elif tag == "article":
            self._pieces = self.page.outside
        elif tag in _BLOCKS:
            self._add("\n\n")

    def handle_data(self, data: str) -> None:
        if self._is_data:
            self.page.data.append(data)
        elif not self._skipped:
            self._add(re.sub(r"\s+", " ", data))

    def _open(self, tag: str) -> None:
        if tag == "article":
            self._pieces = []
            self.page.articles.append(self._pieces)
        elif tag in ("ol", "ul"):
            self._item = 0 if tag == "ol" else None
        elif tag == "li" and self._item is not None:
            self._item += 1
            self._add(f" ({self._item}) ")
        elif tag == "sup" and self._pieces and self._pieces[-1][-1:].isdigit():
            self._add(" ")  # before a stacked fraction or a footnote
        else:
            self._add(_gap_for(tag))

    def _add(self, text: str) -> None:
        if text:
            self._pieces.append(text)
            self.page.whole.append(text)


class _LineParser(_PageParser):
    """Gives each paragraph and each row a line, and keeps a row's cells under their heads."""

    def __init__(self) -> None:
        super().__init__()
        self._tables: list[_OpenTable] = []
        self._keeps_spaces = False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        super().handle_starttag(tag, attrs)
        if tag in ("td", "th") and self._tables and not self._skipped:
            spans = [dict(attrs).get(name) or "" for name in ("colspan", "rowspan")]
            columns, rows = (int(each) if re.fullmatch(r"[1-9]\d?", each) else 1 for each in spans)
            self._tables[-1].add_cell(columns, rows)

    def handle_endtag(self, tag: str) -> None:
        if self._skipped:
            super().handle_endtag(tag)
        elif tag == "table" and self._tables:
            self._add(f"\n{self._tables.pop().text()}\n")
        elif tag in _BLOCKS or tag == "pre":
            self._keeps_spaces = False
            self._add(_END_OF_LINE)

    def handle_data(self, data: str) -> None:
        if not self._skipped:
            self._add(data if self._keeps_spaces else re.sub(r"[ \t\r\n\f]+", " ", data))

    def close(self) -> None:
        super().close()
        self._skipped = ""
        while self._tables:
            self.handle_endtag("table")

    def _open(self, tag: str) -> None:
        self._keeps_spaces |= tag == "pre"
        if tag == "table" and len(self._tables) < limits.NESTING:
            self._tables.append(_OpenTable())
        elif tag == "tr" and self._tables:
            self._tables[-1].rows.append([])
        elif tag in ("ol", "ul"):
            self._item = 0 if tag == "ol" else None
        elif tag == "li":
            self._item = None if self._item is None else self._item + 1
            self._add(_END_OF_LINE + (f"{self._item}. " if self._item else "- "))
        elif tag in _BLOCKS or tag in ("br", "pre", "hr"):
            self._add("\n" if tag == "br" else _END_OF_LINE)
        elif tag not in ("td", "th"):
            super()._open(tag)

    def _add(self, text: str) -> None:
        (self._tables[-1].pieces if self._tables else self.page.whole).append(text)


class _OpenTable:
    """A table whose cells are being collected. Each cell is a list of pieces of text."""

    def __init__(self) -> None:
        self.rows: list[list[list[str]]] = [[[]]]  # what stands before its first row comes first
        self.pieces = self.rows[0][0]  # of the cell that is open
        self._spanned: dict[tuple[int, int], list[str]] = {}  # by row and column

    def add_cell(self, columns: int, rows: int) -> None:
        row, self.pieces = self.rows[-1], []
        while (len(self.rows), len(row)) in self._spanned:
            row.append(self._spanned.pop((len(self.rows), len(row))))
        for below in range(1, rows):
            self._spanned[len(self.rows) + below, len(row)] = self.pieces
        row += [self.pieces, *[[]] * (columns - 1)]

    def text(self) -> str:
        """A cell that fills a row, or holds a table, only lays the page out and keeps its lines."""
        lines: list[str] = []
        for number, row in enumerate(self.rows, 1):
            while (number, len(row)) in self._spanned:
                row.append(self._spanned.pop((number, len(row))))
            cells = [_with_line_ends("".join(pieces)) for pieces in row]
            is_layout = sum(map(bool, cells)) < 2 or any("\t" in cell for cell in cells)
            if is_layout:
                lines += filter(None, cells)
            else:
                lines.append("\t".join(" ".join(cell.split()) for cell in cells))
        return "\n".join(lines)


def _with_line_ends(text: str) -> str:
    """The blocks that begin or end at one place end one line. A paragraph of a space is blank."""
    text = re.sub(f"\n?{_END_OF_LINE}[ {_END_OF_LINE}]*+", "\n", text)
    return "\n".join(ordinary(line.strip(" ")).rstrip(" ") for line in text.split("\n")).strip("\n")


def parse_page(source: str) -> WebPage:
    """Return what an HTML page shows."""
    return _parsed(source, _PageParser())


def page_lines(source: str) -> str:
    """Return an HTML page's text with a line for each paragraph or row, and tabs between cells."""
    return _with_line_ends("".join(_parsed(source, _LineParser()).whole))


def _parsed(source: str, parser: _PageParser) -> WebPage:
    """The parser would search to the page's end for each tag that is never closed.

    So such a bracket is made text first, and comments are taken out.
    """
    source = _TAG_OR_BRACKET.sub(lambda found: found[1] or "&lt;", _COMMENT.sub("", source))
    parser.feed(source)
    parser.close()
    return parser.page


def page_text(source: str) -> str:
    """Return all the text that an HTML page shows."""
    return "".join(parse_page(source).whole)


def without_markup(text: str) -> str:
    """Return Markdown as plain text. It may have HTML and LaTeX in it, as converters leave them."""
    text = _ESCAPED_DOLLAR.sub(r"\1&#36;", text)
    text = _MATH.sub(_without_latex, text)
    text = _ESCAPED.sub(lambda found: chr(_SET_ASIDE + ord(found[1])), text)
    text = _COMMENT.sub("", text)
    text = _IMAGE.sub(_gap_for("img"), text)
    text = _STRIKETHROUGH.sub(STRUCK_OUT, text)
    text = _BEFORE_A_STACKED_FRACTION.sub(" ", text)
    text = _BULLET_BEFORE_A_NUMBER.sub("", text)
    text = _TAG_IN_MARKDOWN.sub(lambda tag: _gap_for(tag["name"].lower()), text)
    text = _HEADING_SIGN_OR_RULE.sub("", text)
    text = _EMPHASIS.sub("", text.replace("|", "\t"))
    return html.unescape(text).translate({_SET_ASIDE + code: code for code in range(128)})


def _is_seen(tag: str, attributes: dict[str, str]) -> bool:
    if tag in _UNSEEN or "hidden" in attributes or attributes.get("type") == "hidden":
        return False
    if "aid" in attributes.get("class", "").split():
        return False
    return not _HIDING_STYLE.search(attributes.get("style", ""))


def _gap_for(tag: str) -> str:
    """Return what stands in the plain text for a tag."""
    if tag in _PICTURES:
        return PICTURE
    if tag in _BLOCKS:
        return "\n\n"
    return _GAPS.get(tag, "")


def _without_latex(math: re.Match[str]) -> str:
    inner = math["display"] or math["inline"] or math["bracketed"]
    is_escaped_markdown = math["bracketed"] and not re.search(r"[\\^_]", inner)
    is_two_prices = inner[0].isdigit() and re.search(r"[a-z]{2} ", inner) and "\\" not in inner
    if is_escaped_markdown or is_two_prices:
        return math[0]
    inner = re.sub(r"\\frac\{(\w+)\}\{(\w+)\}", r" \1/\2", inner)
    inner = re.sub(r"\\([a-zA-Z]+)", lambda command: _LATEX_SYMBOLS.get(command[1], ""), inner)
    return re.sub(r"\\[,;! ]|[{}]", "", inner).strip()
