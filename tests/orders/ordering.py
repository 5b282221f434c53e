"""Reads orders against the shipped alloys, or against a few made for one test."""

from functools import cache
from pathlib import Path

from generator.datasheet.definitions.entry import Entry
from generator.datasheet.definitions.folder import read_definitions
from generator.datasheet.definitions.matching import index_entries
from generator.errors import Origin
from generator.orders.reader.items import Correction, QuestionKind
from generator.orders.reader.reading import read_order

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests/data/orders"


@cache
def shipped():
    folders = ROOT / "materials", ROOT / "materials/drafts"
    return index_entries(*(read_definitions(folder).findable for folder in folders))


def read(text, index=None):
    return read_order(text, index or shipped(), Entry.material)


def only_item(text, index=None):
    (item,) = read(text, index)
    return item


def outcome(item):
    """Return an item's alloy and size if it is answered, else `ask` or `none`."""
    if item.is_answered:
        return f"{item.material.id} {item.size}"
    return "ask" if item.questions else "none"


def outcomes(text, index=None):
    return [outcome(item) for item in read(text, index)]


def project_of(**definitions):
    """Return the index of a project whose definitions differ from a plain one as given."""
    plain = {"format": 1, "standard": "our own", "yield_strength": "90 ksi", "k": {"Dry": 0.2}}
    return index_entries(
        [
            Entry(id, plain | keys, Origin(Path(f"/srv/materials/{id}.toml")))
            for id, keys in definitions.items()
        ]
    )


def examples():
    """Return each order of examples.txt with the outcomes that it must have."""
    pairs = []
    for line in (DATA / "examples.txt").read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("//"):
            text, expected = line.rsplit(" =>", 1)
            wanted = [each.strip() for each in expected.split(";") if each.strip()]
            pairs.append((text.replace("⇥", "\t").replace("¶", "\n"), wanted))
    return pairs


def chosen(text, position, choice=0):
    """Return the order's items once a choice of one item's first question has been clicked."""
    item = read(text)[position]
    question = next(each for each in item.questions if each.choices)
    field = "alloy" if question.kind is QuestionKind.ALLOY else "size"
    corrections = {item.key: Correction(**{field: question.choices[choice]})}
    return read_order(text, shipped(), Entry.material, corrections)
