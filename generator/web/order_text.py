"""What the page shows for an order's text: the rows that it proposes, and its marked parts."""

from dataclasses import dataclass, field
from itertools import groupby

from generator.datasheet.definitions.stock import Stock
from generator.orders.items import Term
from generator.orders.reader.proposal import Proposal, ProposedRow
from generator.web import phrases
from generator.web.query import Mistakes, read_text_order


@dataclass
class TextAnswer:
    """The proposal, as the page's script receives it."""

    rows: list[dict[str, object]] = field(default_factory=list)
    pieces: list[tuple[str, str]] = field(default_factory=list)  # the whole text: look, words
    excluded_terms: list[str] = field(default_factory=list)
    needs_check: bool = True
    mistake: str = ""


def answer_order_text(stock: Stock, text: str) -> TextAnswer:
    """Read a text, or say why it cannot be read."""
    try:
        proposal, _, needs_check = read_text_order(text, stock)
    except ValueError as failure:
        return TextAnswer(mistake=phrases.by_field(Mistakes({"text": str(failure)}))["text"])
    rows = list(map(_row_data, proposal.rows))
    return TextAnswer(rows, _pieces(proposal), proposal.excluded_terms, needs_check)


def term_data(term: Term) -> dict[str, object]:
    """Return a term as the page keeps it in its row."""
    return {"topic": term.topic.value, "words": term.words, "applies": term.applies}


def _row_data(proposed: ProposedRow) -> dict[str, object]:
    cells = proposed.row._asdict() | {"terms": list(map(term_data, proposed.row.terms))}
    return {"cells": cells, "written": proposed.text}


def _pieces(proposal: Proposal) -> list[tuple[str, str]]:
    """Cut the text into what was read, the excluded terms, and the rest."""
    text = proposal.text
    looks = [""] * len(text)
    last_end = 0
    for start, end in proposal.read:
        if text[last_end:start] == " " and last_end:  # the words of an item make one mark
            start = last_end
        start = max(start, last_end)
        looks[start:end] = ["read"] * (end - start)
        last_end = max(last_end, end)
    for start, end in proposal.terms:
        looks[start:end] = ["term"] * (end - start)
    runs = groupby(zip(looks, text, strict=True), lambda pair: pair[0])
    return [(look, "".join(letter for _, letter in run)) for look, run in runs]
