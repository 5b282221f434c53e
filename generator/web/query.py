"""A query as a request, with each mistake at its field and in a salesperson's words."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple, TypeVar

from pydantic import TypeAdapter, ValidationError

from generator import limits
from generator.datasheet.definitions.stock import Stock
from generator.datasheet.engineering.material import Condition, Material, check_preload
from generator.datasheet.engineering.method import Preload, parse_preload
from generator.datasheet.engineering.sizes import Sizes, check_remarks
from generator.datasheet.engineering.threads import Thread
from generator.datasheet.engineering.units import parse_system, parse_torque_unit
from generator.datasheet.plan import font_check_for
from generator.datasheet.request import Options, Request, parse_conditions
from generator.errors import quoted
from generator.extract.text import one_line, ordinary
from generator.files.project import Project
from generator.orders.alloys import AlloyFinder
from generator.orders.items import Item, Row
from generator.orders.opening import OpenedOrder
from generator.orders.ordering import OrderPlan, ReadOrder, parse_passes, plan_order, read_order
from generator.orders.reader.proposal import check_count
from generator.orders.settling import settled
from generator.web.size_list import listed_sizes

T = TypeVar("T")
Query = Mapping[str, Sequence[str]]

SHEET_FIELDS = "customer", "sizes", "units", "torque_unit", "k", "preload", "values_only"
ORDER_FIELDS = (
    "text",
    "customer",
    "torque_unit",
    "k",
    "preload",
    "passes",
    "reference",
    "checked",
    "rows",
)
_ROWS = TypeAdapter(list[Row])
_ON, _OFF = ("1", "true", "yes", "on"), ("0", "false", "no", "off")


class Mistakes(Exception):
    """What is wrong with a query, by the name of each field."""

    def __init__(self, by_field: dict[str, str]) -> None:
        self.by_field = by_field


class _Fields:
    """Reads a query's fields one by one, and gathers the mistakes of them all."""

    def __init__(self, query: Query, known: Sequence[str]) -> None:
        self._query = query
        unknown = f"is not part of a request. Choose from: {', '.join(known)}."
        self._mistakes = {name[:60]: unknown for name in query if name not in known}

    def several(self, name: str, parse: Callable[[list[str]], T]) -> T | None:
        """Read a field that may be repeated. Return None if it is empty or has a mistake."""
        given = [text for text in self._query.get(name, ()) if text.strip()]
        if not given:
            return None
        try:
            return parse(given)
        except ValueError as failure:
            self._mistakes[name] = str(failure)
            return None

    def line(self, name: str, parse: Callable[[str], T], limit: int = limits.LABEL) -> T | None:
        """Read a field that holds one short line."""
        return self.several(name, lambda texts: parse(one_line(_only(texts), limit)))

    def raise_any(self) -> None:
        """Raise the mistakes of every field that has been read, if there are any."""
        if self._mistakes:
            raise Mistakes(self._mistakes)


def sheet_request(project: Project, stock: Stock, material: Material, query: Query) -> Request:
    """Read the query for one material's sheet. It raises Mistakes."""
    fields = _Fields(query, SHEET_FIELDS)
    sizes = fields.several("sizes", lambda texts: _sizes(texts, material))
    threads = sizes.threads if sizes else material.sizes
    options = Options(
        sizes=sizes,
        units=fields.line("units", parse_system),
        torque_unit=fields.line("torque_unit", parse_torque_unit),
        conditions=fields.several("k", _conditions) or (),
        preload=fields.line("preload", lambda text: _preload(text, [(material, threads)])),
    )
    customer = fields.line("customer", str, limits.HEADING)
    values_only = fields.line("values_only", _switch)
    fields.raise_any()
    request = Request(project, [material], options, beside=stock.index.entries)
    return replace(request, customer=customer, values_only=bool(values_only))


class PlannedOrder(NamedTuple):
    """The plan of an order's schedule. It has no torque unless the order counts as checked."""

    plan: OrderPlan
    is_checked: bool


def planned_order(project: Project, stock: Stock, query: Query) -> PlannedOrder:
    """Read the query for an order, and plan its schedule in no format yet. It raises Mistakes.

    The order is a text, or else the page's table of rows.
    """
    fields = _Fields(query, ORDER_FIELDS)
    items = fields.several("rows", lambda texts: _items(_only(texts), stock))
    read = fields.several("text", lambda texts: read_text_order(_only(texts), stock))
    if read and items is not None:
        raise Mistakes({"text": "is given beside rows. Keep one."})
    needs_check = read.needs_check if read else bool(items)
    is_checked = bool(fields.line("checked", _switch)) or not needs_check
    items = read.items if read else items or []
    bolts = [(i.material, [i.thread]) for i in items if i.material and i.thread and i.is_answered]
    options = Options(
        torque_unit=fields.line("torque_unit", parse_torque_unit),
        conditions=fields.several("k", _conditions) or (),
        preload=fields.line("preload", lambda text: _preload(text, bolts)),
    )
    customer = fields.line("customer", str, limits.HEADING)
    request = Request(project, (), options, customer=customer, beside=stock.index.entries)
    passes = fields.line("passes", parse_passes) or ()
    reference = fields.line("reference", str) or ""
    fields.raise_any()
    return PlannedOrder(plan_order(request, items, passes, reference, is_checked), is_checked)


def read_text_order(text: str, stock: Stock) -> ReadOrder:
    """Read a text as it would be read from a file: a form sends other line ends."""
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    return read_order(OpenedOrder(ordinary(text)), stock)


def in_format(request: Request, format: str) -> Request:
    """Return the request for this one format. Text that it cannot print raises Mistakes."""
    request = replace(request, formats=(format,))
    font_check = font_check_for(request)
    texts = {
        "customer": request.customer or "",
        "k": " ".join(condition.name for condition in request.options.conditions),
    }
    for name, text in texts.items():
        try:
            font_check(text)
        except ValueError as failure:
            raise Mistakes({name: str(failure)}) from None
    return request


def order_in_format(plan: OrderPlan, format: str) -> OrderPlan:
    """Return the order's plan for this one format. It raises Mistakes as `in_format` does."""
    request = in_format(plan.sheets_plan.request, format)
    return replace(plan, sheets_plan=replace(plan.sheets_plan, request=request))


def _only(texts: list[str]) -> str:
    if len(texts) > 1:
        raise ValueError("is given twice. Keep one.")
    return texts[0]


def _items(text: str, stock: Stock) -> list[Item]:
    """Read the table that the page sends, as JSON."""
    try:
        rows = _ROWS.validate_json(text)
    except ValidationError:
        raise ValueError("cannot be read. Load the page again.") from None
    check_count(len(rows))
    for number, row in enumerate(rows, 1):
        *cells, terms = row
        if any(len(str(text)) > limits.HEADING for text in [*cells, *(x.words for x in terms)]):
            raise ValueError(f"row {number} has over {limits.HEADING} characters in one cell.")
    finder = AlloyFinder(stock.index, stock.material)
    return [settled(row, finder) for row in rows]


def _sizes(texts: list[str], material: Material) -> Sizes:
    sizes = listed_sizes(ordinary("\n".join(texts)))
    check_remarks(sizes.remarks)
    beyond = [str(size) for size in sizes.threads if not material.has_strength_for(size)]
    if beyond:
        raise ValueError(
            f"we have no strength for {material.name} above {material.yield_strength[-1].up_to}. "
            f"Leave out {', '.join(beyond)}, or ask an engineer."
        )
    check_preload(material.method, material.yield_strength, sizes.threads)
    return sizes


def _conditions(texts: list[str]) -> tuple[Condition, ...]:
    if any(text.strip().startswith("=") or text.strip().endswith("=") for text in texts):
        raise ValueError("give both the lubricant's name and its K, such as 0.15.")
    return parse_conditions(texts)


def _preload(text: str, bolts: Sequence[tuple[Material, Sequence[Thread]]]) -> Preload:
    """Read a preload, which must be below the yield of each material at each of its sizes."""
    preload = parse_preload(text)
    for material, sizes in bolts:
        check_preload(material.method.with_preload(preload), material.yield_strength, sizes)
    return preload


def _switch(text: str) -> bool:
    if text.lower() not in _ON + _OFF:
        raise ValueError(f"{quoted(text)} is neither on nor off. Write 1 or 0.")
    return text.lower() in _ON
