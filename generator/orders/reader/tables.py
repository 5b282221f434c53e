"""Orders in rows and columns: what the heads mean, and what each cell then says."""

import re
from collections.abc import Callable, Sequence
from enum import Enum, auto
from typing import NamedTuple

from generator.extract.tabs import EXCEL_ERRORS, Unusable
from generator.orders.words.shapes import MEASURE
from generator.orders.words.tokens import (
    UNSEEN,
    Lexicon,
    Token,
    has_any,
    is_room_temperature,
    plain_text,
    with_role,
)
from generator.orders.words.vocabulary import ANSWERS, MATERIALS, SEPARATORS, Role, Topic, phrases


class Field(Enum):
    """What a column holds. A row's cells are read in this order."""

    QUANTITY = auto()
    SIZE = auto()
    THREAD = auto()  # a pitch, a series or a whole size
    LENGTH = auto()
    MATERIAL = auto()
    CONDITION = auto()
    ITEM = auto()  # the customer's number for the line, or a description
    PART = auto()  # their part number, or a description
    TEXT = auto()
    NUT = auto()
    TEMPERATURE = auto()
    FINISH = auto()
    PRICE = auto()
    OTHER = auto()  # such as a date, which has no place in an item


class OrderColumn(NamedTuple):
    """One column, by its head."""

    field: Field
    label: str
    unit: str = ""  # as in `Length (mm)`
    is_known: bool = True  # whether we know every word of its head, unlike that of `Hole size`


class OrderCell(NamedTuple):
    """A head, or what a row has under one."""

    column: OrderColumn
    text: str
    start: int

    @property
    def end(self) -> int:
        """Its last place in the order's text."""
        return self.start + len(self.text)


class Heads(NamedTuple):
    """The first row of a table."""

    delimiter: str
    cells: tuple[OrderCell, ...]


_HEADS = {
    Field.QUANTITY: """qty, quantity, quan, qnty, pcs, pieces, count, menge, anzahl, stk, stück,
        ordered, ord, order, to order, order qty, no off, no of pieces, how many, qte, cantidad""",
    Field.SIZE: """size, sizes, dia, diam, diameter, d, nominal, thread size, thread dia, abmessung,
        größe, groesse, dimension, dimensions, size x length, durchmesser""",
    Field.THREAD: "thread, threads, thd, tpi, pitch, series, threads per inch, gewinde, steigung",
    Field.LENGTH: "length, len, lg, lgth, l, long, länge, laenge, oal, length under head",
    Field.MATERIAL: "material, matl, mat, mtl, alloy, werkstoff, uns, moc, metal, material grade",
    Field.CONDITION: """grade, gr, condition, cond, class, temper, heat treat, heat treatment,
        material spec, property class""",
    Field.ITEM: """item, line, pos, position, no, #, nr, ln, find, id, ref, tag, mark, mk, s no,
        sr no, sl no, line item""",
    Field.PART: "part, p n, pn, sku, code, artikel, article, drawing, dwg",
    Field.TEXT: """description, desc, product, type, style, head, head style, head type, name,
        fastener, notes, note, remarks, comments, comment, details, application, service, use, spec,
        specification, standard, norm, bezeichnung, benennung, beschreibung, bemerkung, uom, um,
        u m, unit, einheit""",
    Field.NUT: "nut, nuts, nut material, nut grade, nut alloy, washer material",
    Field.TEMPERATURE: "temp, temperature, temperatur",
    Field.FINISH: "finish, coating, plating, surface",
    Field.PRICE: """price, cost, total, amount, net, ext, extended, each, rate, preis, usd, eur,
        gbp""",
    Field.OTHER: """date, due, delivery, need by, lead time, weight, po, rev, level, vendor,
        supplier, bin, on hand, in stock, thread length""",
}
_FIELD_OF_HEAD = {head: field for field, heads in _HEADS.items() for head in phrases(heads)}
_UNIT_IN_HEAD = re.compile(r"\b(mm|in|inch|inches|f|c)$")
_SAYS_NOTHING_IN_A_HEAD = set(phrases("no, number, #, req, reqd, required, nom, bolt, stud, screw"))
# A head may begin with one of these, as `Our P/N` does. `Head size` is not known to be a size.
_OWNERS = set(
    phrases("""our, your, customer, cust, item, line, part, product, fastener, thread, material,
        overall, total, order""")
)
_WITH_ANY_OWNER = Field.PRICE, Field.OTHER, Field.TEMPERATURE
_NOTHING = set(phrases("-, --, n/a, na, none, no, n, nil"))

_WITHOUT_A_VALUE = Unusable.ERROR.shown, Unusable.NO_RESULT.shown

_COLUMN_GAP = "  "
_ONE_QUOTE = f'"{UNSEEN}'
_DELIMITERS = ("\t", "|", ";", ",", _COLUMN_GAP)
_SIZE_OR_ALLOY = re.compile(r"\d[/-]\d|\d{3}|\b[mM]\d")  # no row of heads has one
_DESCRIPTION = re.compile(r" |\d/\d|^m\d\d?(?:x|$)|^\D+$")  # several words, a size, or no digit
_LONGEST_HEADS, _LONGEST_ITEM_NUMBER = 1_000, 6
ANSWERS_AT_THE_END = re.compile(r"(?: ?\[(?:alloy|thread):[^\[\]]{1,400}\]){1,4}$", re.I)
_PRICE = re.compile(r"(?:[$€£]|usd|eur|gbp)? ?[\d.,']{1,16} ?(?:[$€£]|usd|eur|gbp)?(?: ?/? ?ea)?")
_WHOLE_NUMBER = re.compile(r"(?:\d{1,3}[,.' ]\d{3}|\d{1,7})(?:[.,]00?)?(?: ea| each)?")
_MEASURE = re.compile(rf"{MEASURE}|\d{{1,4}},\d\d?", re.VERBOSE)


def column_named(head: str) -> OrderColumn | None:
    """Return the column that a head such as `Length (mm)` or `Unit price` stands for."""
    label = " ".join(re.findall(r"[^\W_]+|#", head.lower().replace("'", "")))
    if label in _FIELD_OF_HEAD:
        return OrderColumn(_FIELD_OF_HEAD[label], label)
    found = _UNIT_IN_HEAD.search(label)
    unit = found[1] if found else ""
    words = [
        word for word in label.removesuffix(unit).split() if word not in _SAYS_NOTHING_IN_A_HEAD
    ]
    if len(words) > 3 or any(map(str.isdigit, words)):
        return None
    if "price" in words or "cost" in words:
        return OrderColumn(Field.PRICE, label)
    for first in range(len(words)):
        field = _FIELD_OF_HEAD.get(" ".join(words[first:]))
        if field:
            is_known = field in _WITH_ANY_OWNER or _OWNERS.issuperset(words[:first])
            return OrderColumn(field, label, unit, is_known)
    return None


def heads_in(line: str, start: int) -> Heads | None:
    """Return the heads of a table, if the line is such a row."""
    if len(line) > _LONGEST_HEADS or _SIZE_OR_ALLOY.search(line):
        return None
    for delimiter in _DELIMITERS:
        parts = _split(line, delimiter) if delimiter in line else []
        if _are_heads([text for text, _ in parts]):
            return Heads(delimiter, _head_cells(parts, start))
    words = [(found[0], found.start()) for found in re.finditer(r"\S+", line)]
    if len(words) > 2 and all(column_named(text) for text, _ in words):
        return Heads("", _head_cells(words, start))  # its rows are read as plain lines
    return None


def _head_cells(parts: list[tuple[str, int]], start: int) -> tuple[OrderCell, ...]:
    """`Amount` is a price beside a column of quantities. Without one, it could be either."""
    columns = [column_named(text) or OrderColumn(Field.TEXT, text, "", False) for text, _ in parts]
    has_quantity = any(column.field is Field.QUANTITY for column in columns)
    cells = []
    for column, (text, place) in zip(columns, parts, strict=True):
        if column.label in ("amount", "total") and not has_quantity:
            column = column._replace(field=Field.OTHER)
        cells.append(OrderCell(column, text, start + place))
    return tuple(cells)


def _are_heads(texts: list[str]) -> bool:
    """Whether we know at least two of the texts and half of them, and one is about items."""
    known = [column.field for column in map(column_named, texts) if column and column.is_known]
    filled = [text for text in texts if text]
    is_about_items = not {Field.SIZE, Field.THREAD, Field.TEXT, Field.QUANTITY}.isdisjoint(known)
    return is_about_items and len(known) >= max(2, len(filled) / 2)


def row_cells(heads: Heads, line: str, start: int) -> list[OrderCell]:
    """Return the cells of a row, or none if the line does not fit the heads."""
    if not heads.delimiter:
        return []
    answers = ANSWERS_AT_THE_END.search(line, max(0, len(line) - 1_000))
    parts = _split(line[: answers.start()] if answers else line, heads.delimiter)
    while len(parts) > len(heads.cells) and not parts[-1][0]:
        parts.pop()
    fewest = 2 if heads.delimiter in "\t|;" else len(heads.cells)
    if not fewest <= len(parts) <= len(heads.cells):
        return []
    cells = [
        OrderCell(head.column, text, start + place)
        for head, (text, place) in zip(heads.cells, parts, strict=False)
    ]
    if not all(map(_fits_its_head, cells)):
        return []
    if answers:
        cells.append(OrderCell(OrderColumn(Field.TEXT, ""), answers[0], start + answers.start()))
    return cells


def _fits_its_head(cell: OrderCell) -> bool:
    """A size among the quantities, or words among the sizes, show a line that is no row."""
    if _is_an_error(cell):
        return True
    if cell.column.field is Field.QUANTITY:
        return not re.search(r"\d/\d|[mM]\d|^\D{9}", cell.text)
    if cell.column.field is Field.SIZE:
        return not cell.text or bool(re.search(r"[\d¼½¾⅛⅜⅝⅞[]", cell.text))
    if cell.column.field in (Field.PRICE, Field.OTHER):
        return not re.search(r"\d/\d\d?-\d", cell.text)
    return True


def _is_an_error(cell: OrderCell) -> bool:
    """Whether the cell's formula failed. Unlike an empty cell, it was meant to say something."""
    return cell.text.upper() in EXCEL_ERRORS or cell.text in _WITHOUT_A_VALUE


def _split(line: str, delimiter: str) -> list[tuple[str, int]]:
    """Return each cell's text and place. A quote mark within a cell is an inch mark."""
    if delimiter == _COLUMN_GAP:
        return [(found[0], found.start()) for found in re.finditer(r"\S++(?: \S++)*+", line)]
    mark = re.escape(delimiter)
    cell = re.compile(rf' *+"((?:[^"]|""){{0,2000}}+"?)" *+(?={mark}|$)|[^{mark}]*+')
    cells = []
    place = 0
    while place <= len(line):
        found = cell.match(line, place)
        assert found  # an empty cell matches
        text = found[0] if found[1] is None else found[1].replace('""', _ONE_QUOTE)
        padding = len(found[0]) - len(found[0].lstrip(' "' if found[1] else None))
        cells.append((text.strip(), place + padding))
        place = found.end() + 1
    return cells


def row_tokens(cells: Sequence[OrderCell], lexicon: Lexicon) -> list[Token]:
    """Return the tokens of a row, each in the role that its column gives it."""
    fields = {cell.column.field for cell in cells if cell.text and cell.column.is_known}
    tokens = []
    for cell in sorted(cells, key=lambda cell: cell.column.field.value):
        if cell.column.field is Field.THREAD and Field.SIZE not in fields:
            cell = cell._replace(column=cell.column._replace(field=Field.SIZE))
        tokens += _cell_tokens(cell, fields, lexicon)
    return tokens


def _cell_tokens(cell: OrderCell, fields: set[Field], lexicon: Lexicon) -> list[Token]:
    plain = plain_text(cell.text)[0].strip().removeprefix("'")  # Excel's mark for text
    whole = Token(Role.CELL, plain, cell.start, cell.end)
    border = Token(Role.CELL, "|", cell.end, cell.end)
    if not plain or plain in _NOTHING:
        return [whole]
    if _is_an_error(cell):  # it is asked about, unless its value could change no torque
        is_harmless = cell.column.field in (Field.QUANTITY, Field.PRICE, Field.OTHER)
        lost = whole._replace(role=Role.TERM, meaning=Topic.LOST_VALUE)
        return [whole.read_as(Role.UNKNOWN) if is_harmless else lost, border]
    tokens = lexicon.tokens(cell.text, cell.start)
    words = [token for token in tokens if token.role not in (*ANSWERS, Role.STOP)]
    content = _Content(whole, words, cell.column, lexicon)
    if cell.column.is_known:
        read = _READERS[cell.column.field](content)
    else:
        read = _under_an_unknown_head(content, fields)
    return [*with_role(tokens, *ANSWERS), *read, border]


class _Content(NamedTuple):
    """What one cell holds: as one token, and as it would be read outside a table."""

    whole: Token
    words: list[Token]
    column: OrderColumn
    lexicon: Lexicon

    def as_one(self, role: Role) -> list[Token]:
        """Return the whole cell as one token in this role."""
        return [self.whole.read_as(role)]

    def as_term(self, topic: Topic, label: str) -> list[Token]:
        """Return the whole cell as a term. A question cites the label, and not the cell."""
        return [self.whole._replace(role=Role.TERM, meaning=topic, label=label)]

    def has(self, role: Role) -> bool:
        """Whether any of its words plays this role."""
        return has_any(self.words, role)

    def begins_with(self, *roles: Role) -> bool:
        """Whether its first word plays one of these roles."""
        return bool(self.words) and self.words[0].role in roles


def _quantity(cell: _Content) -> list[Token]:
    if _WHOLE_NUMBER.fullmatch(cell.whole.text):
        return cell.as_one(Role.QUANTITY)
    if cell.begins_with(Role.NUMBER, Role.QUANTITY):
        return [cell.words[0].read_as(Role.QUANTITY), *cell.words[1:]]
    return cell.as_one(Role.UNKNOWN)


def _size(cell: _Content) -> list[Token]:
    if cell.has(Role.DIAMETER):
        return cell.words
    if re.fullmatch(r"0,\d{1,4}|# ?\d\d?", cell.whole.text):
        return cell.as_one(Role.DIAMETER)
    if cell.begins_with(Role.AMOUNT, Role.NUMBER):
        diameter = cell.words[0].read_as(Role.DIAMETER)
        if cell.column.unit == "mm" and diameter.text.isdigit():
            diameter = diameter._replace(text=f"m{diameter.text}")
        return [diameter, *cell.words[1:]]
    return cell.words if cell.has(Role.TERM) else cell.as_one(Role.BAD_SIZE)


def _thread(cell: _Content) -> list[Token]:
    """A number here is the pitch. What we cannot read could be one too, so it is asked about."""
    if _MEASURE.fullmatch(cell.whole.text) and not re.match(r"\d/", cell.whole.text):
        return cell.as_one(Role.PITCH)
    if cell.begins_with(Role.NUMBER):
        return [cell.words[0].read_as(Role.PITCH), *cell.words[1:]]
    if cell.begins_with(Role.UNKNOWN, Role.CODE):
        return cell.as_one(Role.BAD_SIZE)
    return cell.words


def _length(cell: _Content) -> list[Token]:
    if _MEASURE.fullmatch(cell.whole.text):
        return [_as_length(cell.whole, cell.column.unit)]
    if cell.has(Role.CODE) or re.search(r"\d[/.]\d+[/.]\d|date]", cell.whole.text):
        return cell.as_one(Role.BAD_SIZE)
    measures = (Role.AMOUNT, Role.NUMBER)
    unit = cell.column.unit
    return [_as_length(word, unit) if word.role in measures else word for word in cell.words]


def _as_length(measure: Token, unit_of_column: str) -> Token:
    unit = unit_of_column if measure.text[-1].isdigit() else ""
    return measure._replace(role=Role.LENGTH, text=measure.text + unit)


def _material(cell: _Content) -> list[Token]:
    """Whatever stands under `Material` is one, even if we do not know it or it is a ditto mark."""
    if re.fullmatch(r"\d{6,}", cell.whole.text):  # as some programs call their part numbers
        return cell.as_one(Role.PART)
    if not has_any(cell.words, Role.NUMBER, Role.AMOUNT, Role.UNKNOWN, Role.TERM, *MATERIALS):
        return cell.as_one(Role.NAME)
    return _as_materials(cell)


def _condition(cell: _Content) -> list[Token]:
    if re.fullmatch(r"\d\d?|[a-z]", cell.whole.text):
        kind = "class" if "class" in cell.column.label else "grade"
        grade = f"{kind} {cell.whole.text}"
        return [cell.whole._replace(role=Role.GRADE, text=grade, label=grade)]
    return _as_materials(cell)


def _as_materials(cell: _Content) -> list[Token]:
    figures = (Role.NUMBER, Role.AMOUNT)
    words = [word.read_as(Role.NAME) if word.role in figures else word for word in cell.words]
    if cell.begins_with(Role.UNKNOWN) and not cell.whole.text.startswith("["):
        words[0] = words[0].read_as(Role.NAME)
    return words


def _label(cell: _Content) -> list[Token]:
    """Under `Item` or `Part` stands either the customer's number or a description."""
    if _DESCRIPTION.search(cell.whole.text) and len(cell.whole.text) > 2:
        return cell.words
    is_a_line = cell.column.field is Field.ITEM and len(cell.whole.text) <= _LONGEST_ITEM_NUMBER
    return cell.as_one(Role.ITEM_NUMBER if is_a_line else Role.PART)


def _under_an_unknown_head(cell: _Content, fields: set[Field]) -> list[Token]:
    """The cell may be the description, or a size or an alloy that no other column gives.

    Else it is unread, but its terms count, and so does the term of a head such as `Tapped hole?`.
    """
    head = cell.lexicon.tokens(cell.column.label[:60])
    terms = [
        cell.as_term(word.meaning, word.text)[0] for word in head if isinstance(word.meaning, Topic)
    ]
    field = cell.column.field
    may_be_any_owners = field in (Field.SIZE, Field.ITEM, Field.PART, Field.TEXT)
    if field not in fields and not may_be_any_owners:
        return _READERS[field](cell) + terms
    gives_the_size = cell.has(Role.DIAMETER) or cell.has(Role.BY)
    gives_the_alloy = cell.has(Role.NAME) or cell.lexicon.is_alloy_number(cell.whole.text)
    if (gives_the_size and Field.SIZE not in fields) or (
        gives_the_alloy and Field.MATERIAL not in fields
    ):
        return cell.words + terms
    return [*cell.as_one(Role.UNKNOWN), *with_role(cell.words, Role.TERM), *terms]


def _nut(cell: _Content) -> list[Token]:
    nut = Token(Role.NUT, "nut", cell.whole.end, cell.whole.end)
    return [nut.read_as(Role.WITH), *cell.words, nut]


def _temperature(cell: _Content) -> list[Token]:
    text = cell.whole.text
    is_ambient = text in ("amb", "ambient", "room", "room temp", "room temperature", "rt")
    if is_ambient or is_room_temperature(text + cell.column.unit):
        return cell.as_one(Role.DESCRIPTIVE)
    if cell.has(Role.TERM):
        return cell.words
    return cell.as_term(Topic.TEMPERATURE, text if text.isdigit() else "a temperature")


def _finish(cell: _Content) -> list[Token]:
    is_plain = all(token.role in (Role.DESCRIPTIVE, *SEPARATORS) for token in cell.words)
    if is_plain or any(token.meaning is Topic.COATING for token in cell.words):
        return [word for word in cell.words if word.role in (Role.DESCRIPTIVE, Role.TERM)]
    return cell.as_term(Topic.COATING, "a finish")


def _price(cell: _Content) -> list[Token]:
    return cell.as_one(Role.DESCRIPTIVE if _PRICE.fullmatch(cell.whole.text) else Role.UNKNOWN)


_READERS: dict[Field, Callable[[_Content], list[Token]]] = {
    Field.QUANTITY: _quantity,
    Field.SIZE: _size,
    Field.THREAD: _thread,
    Field.LENGTH: _length,
    Field.MATERIAL: _material,
    Field.CONDITION: _condition,
    Field.ITEM: _label,
    Field.PART: _label,
    Field.TEXT: lambda cell: cell.words,
    Field.NUT: _nut,
    Field.TEMPERATURE: _temperature,
    Field.FINISH: _finish,
    Field.PRICE: _price,
    Field.OTHER: lambda cell: cell.as_one(Role.UNKNOWN),
}
