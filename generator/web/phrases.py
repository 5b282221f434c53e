"""Puts reasons, doubts and mistakes into a salesperson's words, for both forms of the page."""

from collections.abc import Iterable

from generator.datasheet.approval.doubts import Doubt, DoubtKind
from generator.datasheet.approval.status import Candidate, DraftCause, DraftReason
from generator.datasheet.plan import Plan
from generator.errors import WARNING, Problem
from generator.web.live import LiveProject
from generator.web.query import Mistakes

_MOST_BROKEN = 20
_INPUT_NAMES = {"k": "K", "yield_strength": "the yield strength", "uns": "the UNS number"}
_NO_FONT = (
    "The PDF cannot print these characters, but the workbook can. For a PDF, write the name "
    "another way, or ask an engineer to put a font for it in templates/fonts/."
)


def why_draft(candidate: Candidate) -> str:
    """Give every reason for which the material's figures are a draft."""
    return "; ".join(map(_reason, candidate.draft_reasons))


def doubts_of(live: LiveProject, plan: Plan, candidate: Candidate) -> list[str]:
    """Return all that a salesperson should know before sending this material's figures."""
    alone = Plan(plan.request, [candidate], plan.reading_warnings)
    texts = [_doubt(live, each) for each in alone.doubts]
    for warning in [*alone.reading_warnings, *alone.wording_warnings]:
        message = warning.message.removeprefix(WARNING)
        texts.append(_sentence(live.public(Problem(message))))
    return list(dict.fromkeys(texts))


def by_field(mistakes: Mistakes) -> dict[str, str]:
    """Return each field's mistake as a sentence."""
    return {name: _sentence(text) for name, text in mistakes.by_field.items()}


def no_pdf(mistakes: Mistakes) -> dict[str, str]:
    """Say at each field that only the PDF cannot print it."""
    return dict.fromkeys(mistakes.by_field, _NO_FONT)


def broken_files(live: LiveProject, problems: Iterable[Problem]) -> list[str]:
    """Name the first of the project's broken files, for an engineer."""
    return [live.public(each) for each in dict.fromkeys(problems)][:_MOST_BROKEN]


def _reason(reason: DraftReason) -> str:
    match reason.cause:
        case DraftCause.NEVER_APPROVED:
            return "no engineer has approved this alloy yet"
        case DraftCause.DEFINITION_CHANGED:
            keys = [name.partition(".")[0] for name in reason.names]
            inputs = dict.fromkeys(_INPUT_NAMES.get(key, f"the {key}") for key in keys)
            return f"{' and '.join(inputs) or 'the figures'} changed after the last approval"
        case DraftCause.SIZES_NOT_APPROVED:
            return f"these sizes are not approved: {', '.join(reason.names)}"
        case DraftCause.REQUESTED_K:
            return "it uses the customer's own K"
        case DraftCause.REQUESTED_METHOD:
            return "it uses the customer's own preload"


def _doubt(live: LiveProject, doubt: Doubt) -> str:
    """The doubt's fix is for an engineer, so it is left out."""
    if doubt.kind is DoubtKind.OPEN_QUESTION:
        return f"This alloy has an open question, which is not on the sheet: {doubt.finding}"
    finding = _sentence(live.public(Problem(doubt.finding)))
    if doubt.kind is DoubtKind.YIELD_ABOVE_REFERENCE:
        return f"{finding} Ask an engineer before you send it."
    return finding


def _sentence(text: str) -> str:
    """A reader's message may go on from its field's name, as in `has 500 characters`."""
    if text.startswith(("has ", "is ", "holds ")):
        return f"This {text}"
    return text[:1].upper() + text[1:]
