"""What the tables of a catalog or a schedule should say, given the sheets that the file holds.

Beside what may differ on a sheet, the table of all rows may be sorted, and a look-up may be set to
anything, if it shows the answer to that.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import groupby, zip_longest
from operator import itemgetter

from generator.audit.comparison import Change, Forms, OwnedChange, Part, by_cell, by_row, joined
from generator.audit.held.landmarks import EMPTY, PASS_HEAD, without_pointer
from generator.audit.held.phrasebook import Phrasebook
from generator.audit.held.tables import json_rows
from generator.audit.printed import PAGE_DATA, HeldTable
from generator.catalog import rows
from generator.catalog.catalog import Catalog, Chapter, Item, compose_catalog
from generator.datasheet.approval.claims import DRAFT
from generator.datasheet.approval.differences import InputChange
from generator.datasheet.engineering.figures import Figure, percent
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.engineering.units import TORQUE_UNITS
from generator.datasheet.formats.typeset import without_middle
from generator.datasheet.sheet import labels
from generator.extract.text import squeezed
from generator.orders.schedule.schedule import Passes, figure_heads, wrench_settings

_INDEX_KEYS = "name", "uns", "standard", "yield_strength", "k", "status", "revision"
_LATER_UNIT = "kgf-m"  # which the first two releases lacked


class ExpectedTables:
    """Each method yields the rows of one table.

    A cell's owner is the stem of the chapter that it repeats, and is empty if it concerns them all.
    """

    def __init__(
        self, tables: Sequence[HeldTable], chapters: Sequence[Chapter], phrasebook: Phrasebook
    ) -> None:
        self._tables, self._chapters, self._phrasebook = tables, chapters, phrasebook
        self._text = "\n".join("\t".join(row) for table in tables for row in table.rows)
        has_revisions = any(each.sheet.revision for each in chapters)
        self._is_first_release = not has_revisions and labels.REVISION not in self._text
        self._lacking = {"pointer", "caution"}  # columns and answers that may differ, or came later
        if self._is_first_release:
            self._lacking.add("revision")
        if _LATER_UNIT not in self._text:
            self._lacking.add(_LATER_UNIT)
        self._advice = phrasebook.forms("catalog_caution")

    @cached_property
    def _catalog(self) -> Catalog:
        return compose_catalog(self._chapters, self._chapters[0].sheet.edition)

    def differences(self) -> defaultdict[str, list[tuple[str, Change]]]:
        """Compare the held tables with ours, and return each change with its place, by owner."""
        found = defaultdict[str, list[tuple[str, Change]]](list)
        for table in self._tables:
            missing = [InputChange("sheet", None, name) for name in self._missing_sheets(table)]
            if missing:  # which would otherwise show as a difference in every table
                return defaultdict(list, {"": [(table.place, change) for change in missing]})
            for change, owner in self._compared(table):
                found[owner].append((table.place, change))
            if table.hidden:
                found[""].append((table.place, InputChange("hidden", None, table.hidden)))
        return found

    def _missing_sheets(self, table: HeldTable) -> list[str]:
        """Name the alloys that the table lists, where those are more than the file has sheets."""
        if table.sheet_count > len(self._chapters):
            return [f"{table.sheet_count - len(self._chapters)} of those that the contents list"]
        column = {labels.INDEX: 0, labels.SCHEDULE_TITLE: 1}.get(table.kind)
        filled = [row for row in table.rows if row[3:]]
        listed = set() if column is None else {row[column] for row in filled[1:]}
        if not 0 < len(self._chapters) < len(listed):
            return []
        return sorted(listed - {item.label for item in self._catalog.items})

    def _compared(self, table: HeldTable) -> Iterator[OwnedChange]:
        compose = {
            labels.INDEX: self._index,
            labels.CONTENTS: self._front_pages,
            labels.COMPARISON: self._comparison,
            labels.ALL_ROWS: self._all_rows,
            labels.LOOKUP: self._look_up,
            labels.LOOKUP_LISTS: self._lists,
            PAGE_DATA: self._page_data,
            labels.SCHEDULE_TITLE: self._schedule,
        }[table.kind]
        texts = list(map("\t".join, table.rows))
        if table.kind == labels.CONTENTS:
            return by_cell(compose(table), "\n".join(texts), is_crowded=True)
        return by_row(list(compose(table)), texts, table.kind == labels.ALL_ROWS, table.is_whole)

    def _titles(self, part: str) -> Forms:
        return [_parts("title", f"{title}: {part}") for title in self._phrasebook.catalog_titles]

    def _index_heads(self) -> list[Part]:
        return _parts("heads", *labels.INDEX_HEADS[: -1 if self._is_first_release else None])

    def _index(self, _: HeldTable) -> Iterator[Forms]:
        """In Markdown it has a plain title, and its rows were judged as the sheets."""
        plain = [_parts("title", title) for title in self._phrasebook.catalog_titles]
        yield self._titles(labels.INDEX) if self._chapters else plain
        yield [self._index_heads()]
        items = self._catalog.items if self._chapters else ()
        yield from ([index_parts(item.index_row, item.stem)] for item in items)
        if items and self._is_first_release and "\nConditions\n" in self._text:
            conditions = rows.lookup_lists(self._catalog)["condition"][1:]
            yield from ([_parts("condition", text)] for text in ("Conditions", *conditions))
        yield self._advice

    def _front_pages(self, table: HeldTable) -> Iterator[Forms]:
        """The contents and the chart of a PDF. The numbers of the pages are drawn last."""
        catalog = self._catalog
        heads = [*self._index_heads(), *_parts("heads", labels.PAGE)]
        tops = [[*title, *heads] for title in self._titles(labels.CONTENTS)]
        listed = [index_parts(item.contents_row, item.stem) for item in catalog.items]
        yield from self._on_pages(tops, [_parts("name", labels.COMPARISON), *listed])
        yield self._advice

        unit = catalog.units.torque.symbol
        scale = _parts("heads", *map(str, catalog.samples), *catalog.axis_numbers.values())
        abouts = self._phrasebook.forms("comparison", unit=unit)
        axes = self._phrasebook.forms("comparison_axis", unit=unit)
        wordings = zip(self._titles(labels.COMPARISON), abouts, axes, strict=False)
        tops = [[*title, *about, *scale, *axis] for title, about, axis in wordings]
        yield from self._on_pages(tops, map(self._charted, catalog.by_torque))
        yield [_parts("page", *map(str, table.page_numbers[: len(listed) + 1]))]

    def _on_pages(self, tops: Forms, lines: Iterable[list[Part]]) -> Iterator[Forms]:
        """One of the tops stands above the first line, and again above that of a further page."""
        whole = squeezed(self._text)
        for number, line in enumerate(lines):
            start = line[:3]  # more than the name, as `Alloy 1` also begins `Alloy 10`
            if not number or any(joined([*top, *start]) in whole for top in tops):
                yield tops
            yield [line]

    def _charted(self, item: Item) -> list[Part]:
        texts = item.marked, item.compared
        sizes = [size for size in self._catalog.samples if size in item.torques]
        gap = [] if sizes else [self._catalog.wording.sentence("comparison_gap")]
        words = _parts("name", *map(self._shortened, texts), *gap, owner=item.stem)
        return [*words, *(_compared_torque(item, str(x), item.torques[x]) for x in sizes)]

    def _shortened(self, text: str) -> str:
        """Return the text as the chart shows it, which cuts the middle out of a long one."""
        cuts = (without_middle(text, keep) for keep in range(len(text) // 2, 0, -1))
        return next((cut for cut in map(without_pointer, cuts) if cut in self._text), text)

    def _comparison(self, _: HeldTable) -> Iterator[Forms]:
        catalog = self._catalog
        for items in catalog.side_by_side:
            yield self._titles(labels.COMPARISON)
            yield self._phrasebook.forms("comparison", unit=catalog.units.torque.symbol)
            names = [Part("name", item.marked, owner=item.stem) for item in items]
            yield [[Part("heads", labels.SIZE), *names]]
            yield [[Part("k", without_pointer(x.under_name), owner=x.stem) for x in items]]
            for size in catalog.sizes:
                torques = [_compared_torque(x, str(size), x.torques.get(size)) for x in items]
                yield [[Part("size", str(size)), *torques]]

    def _all_rows(self, _: HeldTable) -> Iterator[Forms]:
        """Advice that fits the page's margin stands there."""
        heads = {k: x for k, x in rows.flat_heads(self._catalog).items() if k not in self._lacking}
        yield [_parts("heads", *heads.values())]
        for item in self._catalog.items:
            for row in rows.flat_rows(self._catalog, item):
                yield [[_flat_part(item, row, key) for key in heads]]
        yield [[], *self._advice]

    def _lists(self, _: HeldTable) -> Iterator[Forms]:
        lists = rows.lookup_lists(self._catalog)
        lists.pop("caution", None)
        stems = {item.label: item.stem for item in self._catalog.items}
        for row in zip_longest(*lists.values(), fillvalue=""):
            yield [_parts("look-up", *row, owner=stems.get(row[1], ""))]

    def _look_up(self, table: HeldTable) -> Iterator[Forms]:
        """The first release named neither the alloy nor its revision, but the row of its answer."""
        catalog, is_first = self._catalog, self._is_first_release
        lists = rows.lookup_lists(catalog)
        choices = ([" ".join(row[1:]) for row in table.rows[2:5]] + [""] * 3)[:3]
        offered = [each.lower() for each in lists["choice"]]
        at = offered.index(choices[0].lower()) if choices[0].lower() in offered else 0
        chosen = {key: lists[key][at] if at else "" for key in ("alloy", "revision", "lubricant")}
        number, item, row = self._looked_up(chosen["alloy"], *choices[1:])

        def listed(label: str, key: str) -> Forms:
            return [[] if is_first else _parts("look-up", label, chosen[key])]

        yield [_parts("title", labels.LOOKUP)]
        yield self._phrasebook.forms("lookup_hint")
        asked = labels.ALLOY if is_first else labels.ALLOY_OR_UNS, labels.SIZE, labels.CONDITION
        yield from ([_parts("look-up", *pair)] for pair in zip(asked, choices, strict=True))
        yield self._phrasebook.forms("lookup_found" if item else "lookup_missing")
        yield listed(labels.ALLOY, "alloy")
        for key, label, unit in rows.lookup_answers(catalog):
            answers = [_flat_part(item, row, key) if item else Part(key, "")]
            figure = row.get(key)
            if unit and isinstance(figure, Figure):  # conditional formats gave the other digits
                answers.append(answers[0]._replace(text=str(Figure(figure.value, unit.decimals))))
            symbol = Part("units", unit.symbol if unit else "")
            if key not in self._lacking:
                yield [[Part("heads", label), answer, symbol] for answer in answers]
        yield listed(labels.REVISION, "revision")
        yield listed(labels.IF_LUBRICATED, "lubricant")
        yield [_parts("look-up", "Source: All rows, row", number) if is_first else []]
        yield self._advice

    def _looked_up(self, *wanted: str) -> tuple[str, Item | None, rows.FlatRow]:
        """Find an alloy, size and condition among all rows: its row's number, alloy and cells."""
        catalog = self._catalog
        flat = ((item, row) for item in catalog.items for row in rows.flat_rows(catalog, item))
        for number, (item, row) in enumerate(flat, 2):
            named = [str(row[key]).lower() for key in ("alloy", "size", "condition")]
            if named == [each.lower() for each in wanted]:
                return str(number), item, row
        return "", None, {}

    def _page_data(self, _: HeldTable) -> Iterator[Forms]:
        for item in self._catalog.items:
            for row in json_rows(rows.lookup_data(item)):
                if _LATER_UNIT not in self._lacking or _LATER_UNIT not in row:
                    yield [_parts("look-up", *row, owner=item.stem)]

    def _schedule(self, table: HeldTable) -> Iterator[Forms]:
        """The held rows begin with their item, alloy and size. Each sheet's size is some item's."""
        items, forms = self._catalog.items, self._phrasebook.forms
        sizes = {(x.sheet.name, str(size)): (x, size) for x in items for size in x.material.sizes}
        heads, *ordered = [row for row in table.rows if row[1:]] or [[]]
        passes = tuple(Fraction(each[1]) / 100 for each in map(PASS_HEAD.fullmatch, heads) if each)

        yield [_parts("title", labels.SCHEDULE_TITLE)]
        yield [_parts("title", DRAFT) if all(DRAFT in row for row in ordered) else []]
        yield [_parts("title", labels.NOT_COVERED) if table.has_second_table else []]
        yield forms("schedule_passes") if passes else [[]]
        yield forms("schedule_assumptions")
        yield forms("lookup_found") if table.is_live else [[], *forms("lookup_found")]
        for key in sorted(sizes.keys() - {tuple(row[1:3]) for row in ordered}):
            yield from _settings("", *sizes[key], passes)
        torque_heads = figure_heads(items[0].material.units.torque, passes)
        yield [_parts("heads", *labels.ITEM_HEADS, *labels.SETTING_HEADS, *torque_heads)]
        for (number, name, size), held in groupby(ordered, itemgetter(0, 1, 2)):
            if (name, size) in sizes:
                own = list(_settings(number, *sizes[name, size], passes))
                repeats = len(list(held)) // len(own)  # a customer's number may recur
                yield from own * max(1, repeats)


def _settings(number: str, item: Item, size: Thread, passes: Passes) -> Iterator[Forms]:
    """Yield an ordered item's row in each condition, without the customer's own words."""
    words = number, item.sheet.name, str(size), item.sheet.revision or DRAFT
    for setting in wrench_settings(item.material, size, passes):
        row = _parts("item", *words, setting.label, owner=item.stem)
        row += _parts(f"k.{setting.condition}", str(setting.k), owner=item.stem)
        columns = ["", *(f", pass of {percent(share)}" for share in passes)]
        for column, torque in zip(columns, setting.figures[1:], strict=True):
            row.append(_figure(item, str(size), f"{setting.condition} torque{column}", torque))
        yield [row]


def index_parts(texts: Iterable[str], owner: str = "") -> list[Part]:
    """Return the cells of an alloy's row in an index."""
    return [Part(key, text, owner=owner) for key, text in zip(_INDEX_KEYS, texts, strict=True)]


def _parts(key: str, *texts: str, owner: str = "") -> list[Part]:
    return [Part(key, without_pointer(text), owner=owner) for text in texts]


def _figure(item: Item, size: str, column: str, figure: object) -> Part:
    return Part(column, str(figure), (size, column), owner=item.stem)


def _compared_torque(item: Item, size: str, torque: Figure | None) -> Part:
    return _figure(item, size, f"{item.material.conditions[0].name} torque", torque or EMPTY)


def _flat_part(item: Item, row: rows.FlatRow, key: str) -> Part:
    columns = {column.key: column.name for column in item.sheet.columns}
    name = f"{row['condition']} torque" if key in TORQUE_UNITS else columns.get(key)
    if name:
        return _figure(item, str(row["size"]), name, row[key])
    key_in_answers = {"k": f"k.{row['condition']}", "yield": "yield_strength"}.get(key, key)
    return Part(key_in_answers, str(row[key]), owner=item.stem)
