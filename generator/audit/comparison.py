"""Whether a held file has the text of one that we would print, and which lines differ."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice, takewhile

from generator.audit.held import HeldFile
from generator.datasheet.sheet.sheet import Sheet
from generator.extract.text import shortened
from generator.extract.web_page import SCRIPT

_MARK = re.compile(
    r"\b(?:draft|void(?:ed)?|superseded|obsolete|preliminary|withdrawn|cancell?ed|unapproved"
    r"|not\s+approved|do\s+not\s+use)\b",
    re.IGNORECASE,
)
_MOST_REMARKS = 200
_REORDERED = "it has our lines, but in another order, or some of them more or less often"


class Text:
    """A file's text, without its spacing and its page breaks."""

    def __init__(self, file: HeldFile, sheet: Sheet | None) -> None:
        """`sheet` is what a file of one sheet should show, by which its page breaks are known."""
        self.lines = [line for part in file.parts for line in part.flow]
        pages = [" ".join(" ".join(part.flow).split()) for part in file.parts]
        if sheet and file.format == "pdf":
            self.whole = _without_page_breaks(pages, sheet)
        else:
            self.whole = "\n".join(map(_unspaced, pages))
        self._as_read = _unspaced("".join(pages))
        self._whole_lines = set(map(_unspaced, self.lines))

    def lacking(self, lines: Iterable[str]) -> Iterator[str]:
        """Yield those of the lines that stand nowhere in this text."""
        for line in lines:
            unspaced = _unspaced(line)
            if unspaced not in self._whole_lines and unspaced not in self._as_read:
                yield line


def differing_lines(held: Text, ours: Text) -> list[str]:
    """Return each line that only the held file has, after a +, and each that it lacks."""
    if held.whole == ours.whole:
        return []
    remarks = []
    for sign, lines in (("+", ours.lacking(held.lines)), ("-", held.lacking(ours.lines))):
        for line in islice(lines, _MOST_REMARKS):
            remarks.append(f"{sign} {shortened(line, 1_000)}")
    return list(dict.fromkeys(remarks)) or [_REORDERED]


def marks_in(lines: Iterable[str]) -> list[str]:
    """Return each word such as DRAFT or VOID, once and in capitals."""
    text = "\n".join(line for line in lines if not line.startswith(SCRIPT))
    return list(dict.fromkeys(" ".join(mark.upper().split()) for mark in _MARK.findall(text)))


def _without_page_breaks(pages: list[str], sheet: Sheet) -> str:
    """Join a sheet's pages without their footers, and without what a later page repeats."""
    first, *later = (_without_footer(page, n, len(pages), sheet) for n, page in enumerate(pages, 1))
    units = " ".join(sheet.units)
    head = (first.partition(units)[0] + units).split()
    sections = {_unspaced(line.section) for line in sheet.lines}
    text = _unspaced(first)
    for page in later:
        words = page.split()
        repeated = list(takewhile(lambda pair: pair[0] == pair[1], zip(words, head, strict=False)))
        open_section = max(sections, key=text.rfind)
        text += "".join(words[len(repeated) :]).removeprefix(open_section) or "[an empty page]"
    return text


def _without_footer(page: str, number: int, count: int, sheet: Sheet) -> str:
    for words in (sheet.footer, f"Page {number} of {count}"):
        page, found = re.subn(_with_any_spacing(words), " ", page, count=1)
        if not found:
            page += f" [without {words}]"
    for later in range(number + 1, count + 1):
        page = re.sub(_with_any_spacing(sheet.pointer(f"on page {later}")), " ", page, count=1)
    return page


def _with_any_spacing(words: str) -> str:
    return " ?".join(map(re.escape, _unspaced(words)))


def _unspaced(text: str) -> str:
    return "".join(text.split())
