"""Reads orders against the shipped alloys, or against a few made for one test."""

import json
from dataclasses import replace
from functools import cache
from pathlib import Path

from generator.datasheet.definitions.entry import Entry
from generator.datasheet.definitions.folder import read_definitions
from generator.datasheet.definitions.matching import index_entries
from generator.errors import Origin
from generator.orders.alloys import AlloyFinder
from generator.orders.reader.proposal import propose
from generator.orders.settling import settled

ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests/data/orders"


@cache
def shipped():
    """Without their cautions, which would hide how an item in that alloy is read."""
    folders = ROOT / "materials", ROOT / "materials/drafts"
    index = index_entries(*(read_definitions(folder).findable for folder in folders))
    return AlloyFinder(index, lambda entry: replace(entry.material(), caution=None))


def proposal(text, finder=None):
    return propose(text, finder or shipped())


def read(text, finder=None):
    """Return the items of a text, as they stand once a person has checked them."""
    finder = finder or shipped()
    return [settled(each.row, finder) for each in propose(text, finder).rows]


def only_item(text, finder=None):
    (item,) = read(text, finder)
    return item


def outcome(item):
    """Return an item's alloy and size if it is answered, else `ask` or `none`."""
    if item.is_answered:
        return f"{item.material.id} {item.thread}"
    return "ask" if item.questions else "none"


def outcomes(text, finder=None):
    return [outcome(item) for item in read(text, finder)]


def project_of(**definitions):
    """Return the alloys of a project whose definitions differ from a plain one as given."""
    plain = {"format": 1, "standard": "our own", "yield_strength": "90 ksi", "k": {"Dry": 0.2}}
    entries = [
        Entry(id, plain | keys, Origin(Path(f"/srv/materials/{id}.toml")))
        for id, keys in definitions.items()
    ]
    return AlloyFinder(index_entries(entries), Entry.material)


def examples():
    """Return each order of examples.txt with the outcomes that it must have."""
    pairs = []
    for line in (DATA / "examples.txt").read_text(encoding="utf-8").splitlines():
        if line and not line.startswith("//"):
            text, expected = line.rsplit(" =>", 1)
            wanted = [each.strip() for each in expected.split(";") if each.strip()]
            pairs.append((text.replace("⇥", "\t").replace("¶", "\n"), wanted))
    return pairs


def orders_in(name):
    return list(map(json.loads, (DATA / name).read_text(encoding="utf-8").splitlines()))
