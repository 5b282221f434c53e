"""Gives items the alloy or the grade that a remark states in words that we know."""

from collections.abc import Iterator

from generator.orders.reader.alloys import AlloyFinder
from generator.orders.reader.context import Context, Mention
from generator.orders.reader.entries import Part, items_among, phrase_of
from generator.orders.reader.phrases import MOST_WORDS, UNKNOWN, Phrase
from generator.orders.reader.questions import cited
from generator.orders.reader.sentences import clause_after, clause_before
from generator.orders.reader.vocabulary import (
    BESIDE_THE_POINT,
    FITTINGS,
    MATERIALS,
    SMALL_WORDS,
    Role,
)

OF_A_STATEMENT = {
    *(Role.COPULA, Role.BOLT, Role.DESCRIPTIVE, Role.REDUCED_HEAD, Role.QUANTITY, Role.SERIES),
    *(*SMALL_WORDS, *MATERIALS),
}
_GRADES = Role.GRADE, Role.TREATMENT, Role.STANDARD
_STUDS = "stud", "rod"

_Run = list[tuple[int, Mention]]  # the items on one side of a remark, each with its place


def with_stated_alloys(parts: list[Part], finder: AlloyFinder) -> tuple[list[Part], set[int]]:
    """Return the parts with each item's alloy, and where the remarks start that gave one."""
    parts, used = _with_headings(_with_same_alloys(parts), finder)
    ordered = finder.named_by(word for item in items_among(parts) for word in item.alloy)
    unused = [each for each in parts if isinstance(each, Phrase) and each.start not in used]
    grades = [each for each in unused if _states_a_grade(each, ordered, finder)][:MOST_WORDS]
    parts = [
        each if isinstance(each, Phrase) else _with_grades(each, grades, finder) for each in parts
    ]
    return parts, used | {each.start for each in grades}


def _is_a_statement(remark: Phrase) -> bool:
    """Whether we know every word around its alloy: `all in 2205`, but not `our tank is 2205`."""
    if not remark.alloy or remark.has(Role.POINTER, Role.DENIAL, Role.NEGATION, *FITTINGS):
        return False
    is_meant_so = remark.ends_in_colon or remark.has(Role.ALL, Role.MATERIAL_LABEL, Role.BELOW)
    if len(remark.alloy) > MOST_WORDS or (remark.has(*UNKNOWN) and not is_meant_so):
        return False
    tokens = remark.tokens
    known = OF_A_STATEMENT | BESIDE_THE_POINT if remark.ends_in_colon else OF_A_STATEMENT
    return all(
        each.role in known
        for at, token in enumerate(tokens)
        if token.role in MATERIALS
        for each in clause_before(tokens, at) + clause_after(tokens, at)
    )


def _with_same_alloys(parts: list[Part]) -> list[Part]:
    """Give an item that asks for `the same material` the alloy of the item before it."""
    given: list[Part] = []
    previous = None
    for part in parts:
        if isinstance(part, Mention):
            is_same = part.phrase.has(Role.SAME_ALLOY) and not part.phrase.has(Role.POINTER)
            if is_same and not part.is_named and previous and _is_sure(previous):
                part = part.with_alloy(previous.alloy, "the item before")
            previous = part
        given.append(part)
    return given


def _is_sure(item: Mention) -> bool:
    return item.is_named and not item.is_tangled and not item.phrase.has(Role.DENIAL)


def _with_headings(parts: list[Part], finder: AlloyFinder) -> tuple[list[Part], set[int]]:
    """Give each stated alloy to its items. Return the parts, and where the used remarks start."""
    given, used = list(parts), set()
    stated = [at for at, part in enumerate(parts) if _names_an_alloy(part)]
    for at in stated:
        remark = phrase_of(parts[at])
        is_a_grade = remark.has(*_GRADES)
        above = list(_run(given, range(at - 1, -1, -1), remark))
        below = list(_run(given, range(at + 1, len(parts)), remark))
        for position, item in _spoken_of(remark, above, below):
            if not item.is_named and not _is_of_other_products(remark, item.phrase):
                used.add(remark.start)
                given[position] = item.with_alloy(remark.alloy, cited(remark.text))
            elif is_a_grade and finder.named_by(item.alloy) & finder.named_by(remark.alloy):
                given[position] = item.with_alloy(remark.alloy)
            elif item.alloy_may_be_a_count:
                given[position] = item.with_context(Context(doubts=tuple(remark.alloy)))
    return given, used


def _names_an_alloy(part: Part) -> bool:
    return isinstance(part, Phrase) and part.names_a_material and _is_a_statement(part)


def _run(parts: list[Part], places: range, remark: Phrase) -> Iterator[tuple[int, Mention]]:
    """Yield the items on one side of a stated alloy, up to whatever could be another heading."""
    is_general = remark.has(Role.ALL, Role.MATERIAL_LABEL)
    has_begun = False
    for position in places:
        part = parts[position]
        phrase = phrase_of(part)
        if phrase.stretch.is_quoted != remark.stretch.is_quoted and not is_general:
            return
        if isinstance(part, Mention):
            has_begun = True
            yield position, part
            continue
        is_a_heading = phrase.ends_in_colon or (has_begun and not phrase.is_a_sentence)
        may_name_one = is_a_heading and phrase.has(Role.UNKNOWN, Role.NAME)
        begins_anew = phrase.ends_in_colon and has_begun and not is_general
        if _names_an_alloy(phrase) or may_name_one or begins_anew:
            return


def _spoken_of(remark: Phrase, above: _Run, below: _Run) -> _Run:
    """A stated alloy is for the items on the side that it points to, or that alone lacks one."""
    if remark.has(Role.ABOVE):
        return above
    if remark.ends_in_colon or remark.has(Role.BELOW) or all(item.is_named for _, item in above):
        return below
    return above if all(item.is_named for _, item in below) else []


def _is_of_other_products(remark: Phrase, item: Phrase) -> bool:
    """`Studs in 2205` says nothing of the screws."""
    if not item.product or not remark.product or remark.ends_in_colon:
        return False
    ours, theirs = item.product.text, remark.product.text
    return not theirs.startswith("fasten") and ours.startswith(_STUDS) != theirs.startswith(_STUDS)


def _states_a_grade(remark: Phrase, ordered: set[str], finder: AlloyFinder) -> bool:
    """Whether a remark such as `H900 please` narrows down an alloy that is ordered."""
    if not remark.has(*_GRADES) or not _is_a_statement(remark):
        return False
    return not _alloys_graded(remark, finder).isdisjoint(ordered)


def _alloys_graded(remark: Phrase, finder: AlloyFinder) -> set[str]:
    if remark.has(Role.NAME):
        return finder.named_by(remark.alloy)
    return set().union(*map(finder.could_mean, remark.alloy))


def _with_grades(item: Mention, remarks: list[Phrase], finder: AlloyFinder) -> Mention:
    """Add each grade to an item of its alloy. One that names another alloy is unread."""
    for remark in remarks:
        if finder.named_by(item.alloy) & _alloys_graded(remark, finder):
            item = item.with_alloy(remark.alloy)
        elif remark.has(Role.NAME):
            item = item.with_context(Context(unread=(remark.text,)))
    return item
