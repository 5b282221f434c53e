"""Settles an item's thread and its lengths, or says what must be asked about them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

from generator.datasheet.engineering.handbook import (
    CONSTANT_PITCHES,
    SERIES,
    is_of_series,
    is_possible,
    is_standard,
    is_unusual,
)
from generator.datasheet.engineering.sizes import LONGEST, read_size
from generator.datasheet.engineering.threads import Diameter, Thread, inch_diameter, parse_diameter
from generator.datasheet.engineering.units import INCH, MM
from generator.orders.reader.context import Mention
from generator.orders.reader.items import Question, QuestionKind
from generator.orders.reader.phrases import Phrase
from generator.orders.reader.questions import IN_PLACE_OF, about_concern, cited, listed
from generator.orders.reader.tokens import Token, with_role
from generator.orders.reader.vocabulary import LENGTHS, SIZES, Concern, Role

_AMOUNT = re.compile(r"(?:(?P<whole>\d+)[ .\"-]+)?(?P<top>\d+)/(?P<bottom>\d+)|\d*[.,]\d+|\d+")
_MIXED_NUMBER = re.compile(r"(?P<whole>\d)[ -](?P<fraction>\d+/\d+)\D*")
# What Excel makes of a size: Jan-13, 2-Jan, 1/2/2013, or the date's serial number.
_EXCEL_DATE = re.compile(r"[a-zä]{3}-\d|\d[.-] ?[a-zä]{3}|\d[/.-]\d+[/.-]\d\d|^\d{5}$|date]", re.I)
_RESPELLINGS = {  # from what the tokens allow to what parse_diameter reads
    r"(?<=\d)(?: - |[.\"])(?=\d+/)": " ",
    ",": ".",
    "^m-": "m",
    r"^no\.? ?": "#",
    r"[ -]?inch(?:es)?$": "",
}
_METRIC_UNITS = {"mm": MM.size, "cm": 10 * MM.size, "m": 1000 * MM.size}
_UNITS = {  # by their first letters, each in inches
    **_METRIC_UNITS,
    "f": 12 * INCH.size,
    "'": 12 * INCH.size,
    "in": INCH.size,
    '"': INCH.size,
}
_INCH_SERIES = {"UNC": "UNC", "coarse": "UNC", "UNF": "UNF", "fine": "UNF"}
_METRIC_SERIES = {"coarse": "metric", "fine": "metric-fine"}
_METRIC_FINE_PITCHES = set(map(Fraction, ["0.5", "0.75", "1", "1.25", "1.5", "2", "3", "4"]))
_ROUNDING = Fraction(5, 1000)  # inches; a drawing writes 5/16 as .31 or .312
_LONGEST_USUAL = 12  # inches; a larger number after `x` is hardly a length
_MOST_CHOICES = 8
_MOST_PARTS = 60  # of one item's size, with all its lengths


def _threads_by_diameter() -> dict[Diameter, list[Thread]]:
    standard = {thread for series in SERIES.values() for thread in series}
    threads: dict[Diameter, list[Thread]] = {}
    for thread in sorted(standard, key=lambda each: each.order):
        threads.setdefault(thread.diameter, []).append(thread)
    return threads


_STANDARD_THREADS = _threads_by_diameter()  # each list from coarse to fine
_NUMBERED_SCREWS = {each.label: each for each in _STANDARD_THREADS if each.numbered}


class Dimensions(NamedTuple):
    """An item's thread and lengths, as far as they are certain."""

    thread: Thread | None
    lengths: tuple[str, ...]
    quantity: int | None  # one that was written as if it were part of the size
    questions: tuple[Question, ...]
    notes: tuple[str, ...]


class _Size(NamedTuple):
    """A size on its way from the customer's words to a thread."""

    written: str  # its diameter, or its whole thread
    spelling: str  # of its diameter alone, as parse_diameter reads it
    pitch: Fraction | None
    lengths: tuple[Token, ...]  # the first may turn out to be the pitch
    quantity: int | None = None
    notes: tuple[str, ...] = ()

    def noting(self, note: str) -> "_Size":
        return self._replace(notes=(*self.notes, note))

    @property
    def number_after_x(self) -> Fraction | None:
        """The 20 of `1/4 x 20`: a number without a unit, which could be the pitch."""
        if not self.lengths or self.lengths[0].role is not Role.BY or self.pitch is not None:
            return None
        text = self.lengths[0].text
        is_bare = text[-1].isdigit() and "/" not in text
        return _amount(text) if is_bare else None


class _Unclear(Exception):
    """The thread must be asked about. Each of the given threads would be an answer."""

    def __init__(self, text: str, threads: Sequence[Thread] = ()) -> None:
        self.threads = threads
        self.question = Question(QuestionKind.SIZE, text, tuple(map(str, threads)))


def dimensions_of(item: Mention, corrected: str) -> Dimensions:
    """Return an item's thread and lengths. `corrected` is a size that a person gave for it."""
    size = _as_written(item)
    thread = unclear = None
    try:
        size, thread = _read(size, item)
    except _Unclear as failure:
        unclear = failure
    bracket = item.phrase.answer(Role.THREAD_ANSWER)
    is_settled = bool(corrected)
    try:
        if corrected or bracket:
            answer = _one_thread(corrected or bracket)
            is_settled |= _answers_a_doubt(answer, thread, size, item)
            if not is_settled:
                _check_bracket(answer, size, thread, unclear)
            is_overruled = not corrected and thread and thread.diameter != answer.diameter
            notes = (IN_PLACE_OF.format(thread),) if is_overruled else ()
            thread, unclear, size = answer, None, size._replace(notes=notes)
    except _Unclear as failure:
        thread, unclear = None, failure
    possible = unclear.threads[:1] if unclear else [thread] if thread else []
    if any(each.pitch == size.number_after_x for each in possible):
        size = size._replace(lengths=size.lengths[1:])
    is_metric = "m" in size.spelling or bool(thread and thread.metric and not size.written)
    inches_of = dict(_length(token.text, is_metric) for token in size.lengths)
    questions = [unclear.question] if unclear else []
    if possible and not is_settled:
        questions += _about_other_sizes(possible[0], size, item)
    doubted = (_length(each.text, is_metric) for each in with_role(item.context.doubts, *LENGTHS))
    too_long = [label for label, inches in [*inches_of.items(), *doubted] if inches >= LONGEST]
    questions += [about_concern(Concern.LONG, label) for label in too_long[:1]]
    return Dimensions(thread, tuple(inches_of), size.quantity, tuple(questions), size.notes)


def _as_written(item: Mention) -> _Size:
    phrase = item.phrase
    lengths = with_role([*phrase.size[:_MOST_PARTS], *item.context.facts], *LENGTHS)
    pitch = next((_amount(part.text) for part in phrase.only(Role.PITCH)), None)
    for diameter in phrase.only(Role.DIAMETER):
        written = phrase.written(diameter.start, diameter.end)
        return _Size(written, _spelling(diameter), pitch, tuple(lengths))
    return _Size("", "", pitch, tuple(lengths))


def _spelling(diameter: Token) -> str:
    spelling = diameter.text
    for written, plain in _RESPELLINGS.items():
        spelling = re.sub(written, plain, spelling)
    return spelling


def _read(size: _Size, item: Mention) -> tuple[_Size, Thread]:
    """Return the thread that the item's own words give, or raise the question about it."""
    phrase = item.phrase
    _check_that_there_is_one(phrase)
    series = {str(part.meaning) for part in phrase.only(Role.SERIES)}
    if any(part.text.startswith(("unr", "unj")) for part in phrase.only(Role.SERIES)):
        size = size.noting("The thread's root is rounded; the plain thread's area is used.")
    size, diameter = _with_diameter(_without_quantity(size, phrase))
    size = _with_pitch(size, diameter)
    if size.pitch is not None:
        return size, _checked(Thread(diameter, size.pitch), series, size.written)
    standard = _STANDARD_THREADS.get(diameter, [])
    if not standard:
        raise _Unclear(f"{diameter} is an unusual diameter. What are its size and its pitch?")
    if series:
        return size, _only_thread(standard, series)
    stated = _series_for(diameter, item.context.facts)
    if stated:
        thread = _only_thread(standard, stated)
        note = f"No pitch is given, so {thread} is taken from the rest of the order."
    else:
        thread = _only_thread(standard, {"coarse"} if _may_be_coarse(standard, phrase) else set())
        note = f"No pitch is given, so the coarse thread {thread} is assumed."
    return size.noting(note), thread


def _check_that_there_is_one(phrase: Phrase) -> None:
    for unreadable in phrase.only(Role.BAD_SIZE):
        raise _unreadable(phrase.written(unreadable.start, unreadable.end))
    diameters = {each.text.rstrip('"') for each in phrase.only(Role.DIAMETER)}
    pitches = {_amount(each.text) for each in phrase.only(Role.PITCH)}
    if not diameters:
        raise _Unclear("Which size do you need? Please give the diameter and the pitch.")
    if len(diameters) > 1 or len(pitches) > 1 or len(phrase.size) > _MOST_PARTS:
        raise _Unclear("This item gives more than one size. Which one do you need?")


# What a person says, and what the rest of the order says.


def _one_thread(answer: str) -> Thread:
    try:
        threads = read_size(answer).threads
    except ValueError:
        raise _unreadable(answer) from None
    return threads[0] if len(threads) == 1 else _only_thread(threads[:_MOST_CHOICES], set())


def _check_bracket(
    answer: Thread, size: _Size, read: Thread | None, unclear: _Unclear | None
) -> None:
    """A bracket may settle what its line leaves open, but may not contradict it."""
    if unclear:
        is_allowed = not unclear.threads or answer.diameter in {x.diameter for x in unclear.threads}
    else:
        is_open = read and size.pitch is None and answer.diameter == read.diameter
        is_allowed = answer == read or bool(is_open)
    if not is_allowed:
        raise _Unclear(
            f"The line gives {cited(size.written)}, but the answer in brackets is {answer}. "
            "Which do you need?"
        )


def _answers_a_doubt(answer: Thread, read: Thread | None, size: _Size, item: Mention) -> bool:
    """Whether the rest of the order disputes the line's size, and a bracket takes either side."""
    if not read or not _about_other_sizes(read, size, item):
        return False
    return answer == read or not _about_other_sizes(answer, size, item)


def _about_other_sizes(thread: Thread, size: _Size, item: Mention) -> list[Question]:
    """Ask if words that were not read hold a size that is not the item's."""
    for word in item.context.doubts:
        if _is_another_size(word, thread, size):
            said = cited(item.phrase.stretch.order[word.start : word.end])
            own = _STANDARD_THREADS.get(thread.diameter, [thread])
            choices = list(dict.fromkeys([*own, *_doubted_threads(item)]))[:_MOST_CHOICES]
            question = f"Which size do you need for this item? The order also gives {said}."
            return [_Unclear(question, choices).question]
    return []


def _doubted_threads(item: Mention) -> Iterator[Thread]:
    """Yield the standard threads of each diameter that stands among unread words."""
    for word in with_role(item.context.doubts, Role.DIAMETER, Role.AMOUNT):
        with suppress(ValueError):
            yield from _STANDARD_THREADS.get(parse_diameter(_spelling(word)), [])


def _is_another_size(word: Token, thread: Thread, size: _Size) -> bool:
    if word.role is Role.SERIES:
        return not _is_of(thread, _series_for(thread.diameter, [word]) - {"UN"})
    if word.role is Role.PITCH:
        return _amount(word.text) != thread.pitch
    if word.role not in (*SIZES, Role.AMOUNT) or word.text == thread.diameter.label:
        return False
    _, inches = _length(word.text, is_metric=word.text.startswith("m"))
    lengths = [_length(each.text, thread.metric)[1] for each in size.lengths]
    return inches != thread.diameter.inches and inches not in lengths


def _series_for(diameter: Diameter, words: Iterable[Token]) -> set[str]:
    """Return the series that the words name. A metric thread has none of the unified ones."""
    series = {str(word.meaning) for word in with_role(words, Role.SERIES)}
    return series - {"UNC", "UNF", "UN"} if diameter.metric else series


# The diameter.


def _without_quantity(size: _Size, phrase: Phrase) -> _Size:
    """Take the 2 of `2 3/4-10` for a quantity, where no bolt has that thread."""
    mixed = _MIXED_NUMBER.fullmatch(size.spelling)
    if not mixed:
        return size
    large, small = (inch_diameter(_amount(each)) for each in (mixed[0], mixed["fraction"]))
    if size.pitch is None and (large in _STANDARD_THREADS or small not in _STANDARD_THREADS):
        return size
    if size.pitch is not None:
        counted, whole = Thread(small, size.pitch), Thread(large, size.pitch)
        counts = with_role(phrase.words, Role.QUANTITY)
        is_counted = phrase.stretch.cells or any(x.start < phrase.size[0].start for x in counts)
        if is_standard(whole) or not is_standard(counted) or is_counted:
            return size
        if _could_be_meant(whole, size):
            raise _Unclear(
                f"Does {cited(size.written)} mean a quantity of {mixed['whole']} in {counted}, "
                f"or a bolt of {large} diameter?",
                list(filter(is_possible, [counted, whole])),
            )
    reading = "the quantity" if phrase.quantity is None else "the item's number"
    note = f"{cited(size.written)} is no standard thread, so {mixed['whole']} is read as {reading}."
    return size._replace(spelling=mixed["fraction"], quantity=int(mixed["whole"])).noting(note)


def _could_be_meant(thread: Thread, size: _Size) -> bool:
    """Whether a thread such as 1 1/2-20, which is not in the handbook, may yet be the one."""
    if thread.diameter not in _STANDARD_THREADS:
        return False
    is_too_short = bool(size.lengths) and _amount(size.lengths[0].text) < thread.diameter.inches
    return "-" in size.spelling or (thread.pitch in CONSTANT_PITCHES and not is_too_short)


def _with_diameter(size: _Size) -> tuple[_Size, Diameter]:
    """Read the diameter, and take .312 for 5/16, as drawings write it."""
    try:
        diameter = parse_diameter(_whole_number(size) if size.spelling.isdigit() else size.spelling)
    except ValueError:
        raise _unreadable(size.written) from None
    if "." not in diameter.label or diameter.metric:
        return size, diameter
    sixteenths = inch_diameter(Fraction(round(diameter.inches * 16), 16))
    if abs(sixteenths.inches - diameter.inches) > _ROUNDING:
        return size, diameter
    return size.noting(f"{diameter.label} is read as {sixteenths}."), sixteenths


def _whole_number(size: _Size) -> str:
    """Tell the screw of `10-32` from the inches of `1-8`, by the pitch."""
    screw = _NUMBERED_SCREWS.get(f"#{size.spelling}")
    pitch = size.pitch or size.number_after_x
    if screw and pitch and is_standard(Thread(screw, pitch)):
        return screw.label
    if size.spelling == "1" or size.pitch is not None:
        return size.spelling
    raise _Unclear(
        f"Is {cited(size.written)} a diameter in inches, one in millimetres, or a screw's "
        "number? Please give the size as in 1/2-13, M12 or #10-32."
    )


# The pitch and the lengths.


def _with_pitch(size: _Size, diameter: Diameter) -> _Size:
    """Tell the pitch from the lengths, as either may be written like the other."""
    pitch = size.pitch
    if pitch is not None:
        if diameter.metric and pitch.denominator == 1 and pitch >= diameter.value:  # M3 x 8
            length = Token(Role.LENGTH, str(pitch), 0, 0)
            return size._replace(pitch=None, lengths=(length, *size.lengths))
        return size
    if diameter.metric:
        for token in size.lengths:  # one may be too short to be a length: M12 x 40 x 1.25
            _, inches = _length(token.text, is_metric=True)
            if inches <= diameter.inches / 3:
                others = tuple(each for each in size.lengths if each is not token)
                return size._replace(pitch=inches / MM.size, lengths=others)
        return size
    number = size.number_after_x
    if number is not None and _is_pitch(Thread(diameter, number), size.lengths[1:]):
        return size._replace(pitch=number, lengths=size.lengths[1:])
    return size


def _is_pitch(thread: Thread, other_lengths: Sequence[Token]) -> bool:
    """Whether the number after `x`, which would give this thread, is no length."""
    if thread.pitch > _LONGEST_USUAL and is_possible(thread):
        return True
    if other_lengths:
        return other_lengths[0].role is Role.BY or is_standard(thread)
    if is_standard(thread) and thread.pitch >= LONGEST:
        question = f"Is {thread.pitch} the threads per inch, as in {thread}, or the length?"
        raise _Unclear(question, [thread])
    return False


def _may_be_coarse(standard: list[Thread], phrase: Phrase) -> bool:
    """Above 1 in, 8 threads an inch are as usual. A bare 20 after 1/2 may be the pitch."""
    diameter = standard[0].diameter
    if not diameter.metric and diameter.inches > 1:
        return False
    bare = [each for each in phrase.words if each.role is Role.NUMBER]
    numbers = {int(each.text) for each in bare if each.start > phrase.size[0].start}
    return not any(thread.pitch in numbers for thread in standard[1:])


def _checked(thread: Thread, series: set[str], written: str) -> Thread:
    """Return a thread that was given in full, unless it looks like a slip."""
    standard = _STANDARD_THREADS.get(thread.diameter, [])
    if is_standard(thread):
        if _is_of(thread, series - {"UN"}):
            return thread
        named, usual = listed(sorted(series)), listed(map(str, standard))
        raise _Unclear(f"{thread} is not a {named} thread. Do you need {usual}?", standard)
    if standard and _is_usual_special(thread, series):
        return thread
    choices = [*standard, thread] if is_possible(thread) else standard
    if not choices:
        raise _unreadable(written)
    question = f"Was {listed(map(str, standard))} meant?" if standard else "Is it right?"
    raise _Unclear(f"{thread} is an unusual thread. {question}", choices)


def _is_usual_special(thread: Thread, series: set[str]) -> bool:
    """Whether a thread outside the handbook's series is common enough to be meant."""
    if not is_possible(thread) or is_unusual(thread):
        return False
    if thread.metric:
        return thread.pitch in _METRIC_FINE_PITCHES
    if series:
        return series <= {"UN", "extra fine"}
    return thread.diameter.inches > 1 and thread.pitch == 12


def _only_thread(standard: Sequence[Thread], series_words: set[str]) -> Thread:
    """Return the one of a diameter's threads that is of these series, or ask which is meant."""
    fitting = [thread for thread in standard if _is_of(thread, series_words)]
    if len(fitting) != 1 or not series_words:
        raise _Unclear(f"Which thread do you need: {listed(map(str, standard))}?", standard)
    return fitting[0]


def _is_of(thread: Thread, series_words: set[str]) -> bool:
    """Whether the thread belongs to every series that these words name."""
    series_of_word = _METRIC_SERIES if thread.metric else _INCH_SERIES
    return all(is_of_series(thread, series_of_word.get(word, "")) for word in series_words)


def _amount(text: str) -> Fraction:
    """Return the first number in a token, or zero for a fraction such as 1/0."""
    found = _AMOUNT.search(text)
    if not found:
        return Fraction(0)
    if found["top"]:
        top, bottom = int(found["top"]), int(found["bottom"])
        if bottom == 0:
            return Fraction(0)
        return int(found["whole"] or 0) + Fraction(top, bottom)
    return Fraction(found[0].replace(",", "."))


@lru_cache(maxsize=256)
def _length(text: str, is_metric: bool) -> tuple[str, Fraction]:
    """Return a length as it is shown, and in inches. Without a unit, it has the diameter's."""
    found = _AMOUNT.search(text)
    rest = text[found.end() :].lstrip(" -") if found else ""
    unit = next((each for each in _UNITS if rest.startswith(each)), "mm" if is_metric else "in")
    inches = _amount(text) * _UNITS[unit]
    if unit in _METRIC_UNITS:
        return f"{float(inches / MM.size):g} mm", inches
    return f"{inch_diameter(inches).label or 0} in", inches


def _unreadable(written: str) -> _Unclear:
    if _EXCEL_DATE.search(written[:40]):
        return _Unclear(
            f"{cited(written)} looks like a date, which Excel makes of a size such as 1/2. "
            "Could you send the size again as text?"
        )
    return _Unclear(f"We could not read the size {cited(written)}. Could you give it as in 1/2-13?")
