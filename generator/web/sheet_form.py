"""What the form for one alloy's sheet shows for what has been typed so far."""

import hashlib
from dataclasses import dataclass, field, replace
from itertools import zip_longest
from urllib.parse import quote, urlencode

from generator.datasheet.approval.status import Candidate
from generator.datasheet.definitions import matching
from generator.datasheet.definitions.entry import Entry
from generator.datasheet.definitions.stock import Stock
from generator.datasheet.engineering.handbook import SERIES
from generator.datasheet.engineering.material import Material
from generator.datasheet.engineering.sizes import SERIES_NAMES, in_order
from generator.datasheet.plan import make_plan
from generator.datasheet.request import Request
from generator.errors import TorquesheetError, quoted
from generator.web import phrases
from generator.web.live import LiveProject
from generator.web.query import SHEET_FIELDS, Mistakes, Query, in_format, sheet_request

_MOST_OFFERED = 30
STANDARD_SIZES = in_order(SERIES[name] for name in SERIES_NAMES)


@dataclass
class SheetAnswer:
    """Everything that the form shows, as the page's script receives it."""

    alloys: list[dict[str, object]] = field(default_factory=list)  # to choose from
    alloy: str = ""  # the one that was understood
    approved_sizes: list[str] = field(default_factory=list)
    other_sizes: list[str] = field(default_factory=list)
    mistakes: dict[str, str] = field(default_factory=dict)  # by field
    size_notes: list[str] = field(default_factory=list)
    broken: list[str] = field(default_factory=list)  # the project's files, for an engineer
    approved: bool = False
    status: str = ""
    cautions: list[str] = field(default_factory=list)  # the sheet's own, and every doubt
    links: dict[str, str] = field(default_factory=dict)  # by format
    version: str = ""  # changes when the sheet does


def answer_sheet_form(live: LiveProject, form: Query) -> SheetAnswer:
    """Find the alloy, and offer its sizes and its sheet as far as the form allows."""
    answer = SheetAnswer()
    stock = live.stock()
    broken = stock.mistakes
    typed = " ".join(form.get("alloy", ())).strip()
    try:
        entry = _choose(answer, live, stock, typed)
        if entry:
            material = stock.material(entry)
            answer.alloy = _described(material)
            [as_defined] = make_plan(Request(live.project, [material])).candidates
            _offer_sizes(answer, as_defined)
            query = _sheet_query(form)
            _offer_sheet(answer, live, sheet_request(live.project, stock, material, query), query)
    except Mistakes as found:
        answer.mistakes |= phrases.by_field(found)
    except TorquesheetError as failure:
        broken = [*failure.problems, *broken]
        answer.links, answer.status = {}, ""
    answer.broken = phrases.broken_files(live, broken)
    return answer


def nut_factors_in(form: Query) -> list[str]:
    """Return a form's own conditions as `NAME=K`. The form has each K apart from its name."""
    pairs = zip_longest(form.get("k_name", ()), form.get("k_value", ()), fillvalue="")
    return [f"{name}={k}" for name, k in pairs if name.strip() or k.strip()]


def _choose(answer: SheetAnswer, live: LiveProject, stock: Stock, typed: str) -> Entry | None:
    """Return the alloy if the typed words can mean no other. Else ask, and offer some."""
    index = stock.index
    found = matching.matches(index, typed)
    if len({entry.id for entry in found}) == 1:
        question = _which_grade(index, found[0], typed)
        if not question:
            return found[0]
    elif found:
        question = "Several alloys match. Choose one."
    else:
        found = matching.suggestions(index, typed)
        question = f"We have no sheet for {quoted(typed)}. Ask an engineer for one."
        if stock.mistakes:
            files = dict.fromkeys(each.file.name for each in stock.mistakes if each.file)
            question += f" We could not read {', '.join(files)}, which may hold it."
        elif found:
            question = f"We have no {quoted(typed)}. Did you mean:"
    if typed:
        answer.mistakes["alloy"] = question
    answer.alloys = _offered(live, found or list(index.entries))
    return None


def _which_grade(index: matching.Index, entry: Entry, typed: str) -> str:
    """Return the question to ask if the words could also mean a grade that we lack."""
    if matching.exact_matches(index, typed):
        return ""
    others = matching.named(matching.other_grades(entry, typed), entry)
    if not others:
        return ""
    return (
        f"Which one is it? We have {entry.name}, but {quoted(typed)} could also mean "
        f"{', '.join(others)}. Ask the customer, and choose ours only if it is the one."
    )


def _offered(live: LiveProject, entries: list[Entry]) -> list[dict[str, object]]:
    """List the approved alloys first. Each is labelled by its id unless its name is its own."""
    approved = live.approved_among(entries)
    entries = sorted(entries, key=lambda entry: entry.id not in approved)
    names = [entry.name for entry in entries]
    offered: list[dict[str, object]] = []
    for entry in entries[:_MOST_OFFERED]:
        has_its_own_name = entry.name and names.count(entry.name) == 1
        label = entry.name if has_its_own_name else entry.id
        offered.append({"label": label, "approved": entry.id in approved})
    return offered


def _described(material: Material) -> str:
    uns = f"UNS {', '.join(material.uns)}" if material.uns else ""
    return " · ".join(filter(None, [material.name, uns, material.standard]))


def _offer_sizes(answer: SheetAnswer, candidate: Candidate) -> None:
    material = candidate.material
    recorded = candidate.revision.figures if candidate.revision else {}
    sizes = sorted({*material.sizes, *recorded, *STANDARD_SIZES}, key=lambda size: size.order)
    for size in filter(material.has_strength_for, sizes):
        if candidate.revision_that_approves(size):
            answer.approved_sizes.append(str(size))
        else:
            answer.other_sizes.append(str(size))


def _sheet_query(form: Query) -> dict[str, list[str]]:
    """Turn the form into a download's query. The form has ticked sizes beside the typed ones."""
    query = {name: list(form.get(name, ())) for name in SHEET_FIELDS}
    query["sizes"].append(",".join(form.get("size", ())))
    query["k"] += nut_factors_in(form)
    return {name: [text for text in texts if text.strip()] for name, texts in query.items()}


def _offer_sheet(answer: SheetAnswer, live: LiveProject, request: Request, query: Query) -> None:
    plan = make_plan(replace(request, formats=("html",)))
    [page] = plan.files()
    [candidate] = plan.candidates
    material = candidate.material
    answer.version = hashlib.sha256(page.data).hexdigest()[:16]
    answer.approved = candidate.approved
    answer.status = _status(candidate)
    answer.size_notes = [each.text for each in candidate.material.size_remarks]
    if material.caution:
        answer.cautions.append(f"The sheet carries this caution: {material.caution}")
    answer.cautions += phrases.doubts_of(live, plan, candidate)
    formats = ["html", "xlsx", "pdf"]
    try:
        in_format(request, "pdf")
    except Mistakes as found:
        formats.remove("pdf")
        answer.mistakes |= phrases.no_pdf(found)
    address = f"sheet/{quote(material.id, safe='')}"
    encoded = urlencode(query, doseq=True)
    answer.links = {format: f"{address}.{format}?{encoded}".rstrip("?") for format in formats}


def _status(candidate: Candidate) -> str:
    if candidate.approved:
        return f"Approved: Revision {candidate.standing.revision}."
    reasons = phrases.why_draft(candidate)
    return f"This sheet is a draft: {reasons}. Ask an engineer before you send it."
