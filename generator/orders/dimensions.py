"""Settles the thread and the lengths that some words give, or says what must be asked."""

import re
from collections.abc import Sequence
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
from generator.datasheet.engineering.sizes import LONGEST
from generator.datasheet.engineering.threads import Diameter, Thread, inch_diameter, parse_diameter
from generator.datasheet.engineering.units import INCH, MM
from generator.orders.items import Question
from generator.orders.questions import QUESTIONS, cited, listed
from generator.orders.words.tokens import Lexicon, Token, plain_text, token_at, with_role
from generator.orders.words.vocabulary import LENGTHS, SEPARATORS, SIZE_PARTS, Role, Topic

_AMOUNT = re.compile(r"(?:(?P<whole>\d+)[ .\"-]+)?(?P<top>\d+)/(?P<bottom>\d+)|\d*[.,]\d+|\d+")
_LENGTH = re.compile(
    rf"(?:x ?)?(?:{_AMOUNT.pattern}) ?(?:[mc]?m|ft|feet|foot|'|in\.?|inch(?:es)?|\")?(?: lg| long)?"
)
_BETWEEN_LENGTHS = re.compile(r", |;| / | and | or | to ")
_MIXED_NUMBER = re.compile(r"(?P<whole>\d)[ -](?P<fraction>\d+/\d+)\D*")
# What Excel makes of a size: Jan-13, 2-Jan, 1/2/2013, or the date's serial number.
_EXCEL_DATE = re.compile(r"[a-zä]{3}-\d|\d[.-] ?[a-zä]{3}|\d([/.-])\d+\1\d\d|^\d{5}$|date]", re.I)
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
_MOST_LENGTHS = 12  # of one item; with more, only the longest are kept
_UNREADABLE = "We could not read the size. Could you give it as in 1/2-13 or M12?"


def _threads_by_diameter() -> dict[Diameter, list[Thread]]:
    standard = {thread for series in SERIES.values() for thread in series}
    threads: dict[Diameter, list[Thread]] = {}
    for thread in sorted(standard, key=lambda each: each.order):
        threads.setdefault(thread.diameter, []).append(thread)
    return threads


_STANDARD_THREADS = _threads_by_diameter()  # each list from coarse to fine
_NUMBERED_SCREWS = {each.label: each for each in _STANDARD_THREADS if each.numbered}


class Dimensions(NamedTuple):
    """A row's thread and lengths, as far as they are certain."""

    thread: Thread | None
    size: str  # the thread, or else as much of it as could be read
    lengths: tuple[str, ...]
    questions: tuple[Question, ...]
    notes: tuple[str, ...]


class _Size(NamedTuple):
    """A size on its way from the customer's words to a thread."""

    spelling: str  # of its diameter alone, as parse_diameter reads it
    pitch: Fraction | None
    series: tuple[Token, ...]
    lengths: tuple[Token, ...]  # the first may turn out to be the pitch
    notes: tuple[str, ...] = ()

    def noting(self, note: str) -> "_Size":
        return self._replace(notes=(*self.notes, note))

    @property
    def is_metric(self) -> bool:
        return "m" in self.spelling

    @property
    def designation(self) -> str:
        """Its diameter, pitch and series, as in `1/2-13 UNRC`."""
        joint = "x" if self.is_metric else "-"
        pitch = "" if self.pitch is None else f"{joint}{float(self.pitch):g}"
        series = [word.text.upper() if len(word.text) < 5 else word.text for word in self.series]
        return " ".join([self.spelling.capitalize() + pitch, *dict.fromkeys(series)]).strip()

    @property
    def number_after_x(self) -> Fraction | None:
        """The 20 of `1/4 x 20`: a number without a unit, which could be the pitch."""
        if not self.lengths or self.lengths[0].role is not Role.BY or self.pitch is not None:
            return None
        text = self.lengths[0].text
        is_bare = text[-1].isdigit() and "/" not in text
        return _amount(text) if is_bare else None


class _Reading(NamedTuple):
    """One size with its thread, or else with the question about it."""

    size: _Size
    thread: Thread | None
    question: str = ""
    choices: Sequence[Thread] = ()  # each would answer the question


class _Unclear(Exception):
    """The thread must be asked about. Each of the given threads would be an answer."""

    def __init__(self, question: str, choices: Sequence[Thread] = ()) -> None:
        self.question, self.choices = question, choices


# From the cells of a row to its dimensions.


def dimensions_of(size_cell: str, length_cell: str, lexicon: Lexicon) -> Dimensions:
    """Read the size and the length of a row. Its size may have a length too, as in `M12 x 50`."""
    reading = _one_of([_read(tokens) for tokens in _sizes_in(size_cell, lexicon)])
    size, thread = reading.size, reading.thread
    questions = []
    if not thread:
        questions.append(Question("size", reading.question, tuple(map(str, reading.choices))))
    lengths = list(filter(None, map(str.strip, _BETWEEN_LENGTHS.split(plain_text(length_cell)[0]))))
    if not all(map(_LENGTH.fullmatch, lengths)):
        lengths = []
        questions.append(Question("length", "We could not read the length. How long is it?"))
    lengths = [token.text for token in _certain_lengths(reading)] + lengths
    inches_of = dict(_length(text, size.is_metric) for text in lengths)
    for label in [label for label, inches in inches_of.items() if inches >= LONGEST][:1]:
        questions.append(Question("length", QUESTIONS[Topic.LONG].format(label)))
    shown = str(thread or size.designation)
    return Dimensions(thread, shown, tuple(inches_of), tuple(questions), size.notes)


def _sizes_in(cell: str, lexicon: Lexicon) -> list[list[Token]]:
    """Return the tokens of each size in a cell, which has several if the choice is open."""
    sizes: list[list[Token]] = [[]]
    tokens = lexicon.tokens(cell)
    for position, token in enumerate(tokens):
        is_a_figure = token.role in (Role.AMOUNT, Role.NUMBER, Role.ITEM_NUMBER)
        if token.text == "or":
            sizes.append([])
        elif is_a_figure and not sizes[-1]:
            sizes[-1].append(token.read_as(Role.DIAMETER))
        elif token.role is Role.NUMBER and token_at(tokens, position + 1).role is Role.SERIES:
            sizes[-1].append(token.read_as(Role.PITCH))
        elif token.role in SIZE_PARTS:
            sizes[-1].append(token)
        elif token.role not in (Role.DESCRIPTIVE, *SEPARATORS):
            return [[Token(Role.BAD_SIZE, cell, 0, 0)]]
    return sizes


def _one_of(readings: list[_Reading]) -> _Reading:
    """Return the only size of a cell, or the question which of its sizes is meant."""
    if len(readings) == 1:
        return readings[0]
    threads = [thread for each in readings for thread in _possible_threads(each)]
    threads = list(dict.fromkeys(threads))[:_MOST_CHOICES]
    question = f"Which size do you need: {listed(map(str, threads))}?" if threads else _UNREADABLE
    return _Reading(readings[0].size._replace(pitch=None, series=()), None, question, threads)


def _possible_threads(reading: _Reading) -> Sequence[Thread]:
    return [reading.thread] if reading.thread else reading.choices


def _certain_lengths(reading: _Reading) -> tuple[Token, ...]:
    """Leave out the 10 of `3/4 x 10`, while it is open whether that is the pitch."""
    size = reading.size
    may_be_the_pitch = any(each.pitch == size.number_after_x for each in reading.choices)
    return size.lengths[1:] if may_be_the_pitch else size.lengths


# From the words of an order to the cells of a row.


def size_cells(
    tokens: Sequence[Token], answer: str, doubts: Sequence[Token], lexicon: Lexicon
) -> tuple[str, str]:
    """Return the size and the length for the row of an item with these tokens.

    `answer` is its thread in brackets, if any. `doubts` are words nearby that could give its pitch.
    What is in doubt stays so in the row.
    """
    reading = _read(tokens)
    size, lengths = reading.size, _certain_lengths(reading)
    is_assumed = reading.thread and size.pitch is None and not size.series
    cell = str(reading.thread) if reading.thread and not size.notes else size.designation
    if lengths != size.lengths:
        cell += f" x {size.number_after_x}"
    if reading.thread and is_assumed and _could_give_a_pitch(doubts, reading.thread.diameter):
        cell = " or ".join(map(str, _STANDARD_THREADS[reading.thread.diameter]))
    if not reading.thread and not size.spelling:
        cell = " or ".join(_designations(tokens))
    if answer:
        given = _one_of([_read(each) for each in _sizes_in(answer, lexicon)]).thread
        cell = answer if not given or _allows(reading, given) else f"{cell} or {given}"
    is_metric = size.is_metric or (not size.spelling and "m" in answer.lower())
    inches_of = dict(_length(token.text, is_metric) for token in lengths)
    longest = sorted(inches_of, key=inches_of.__getitem__)[-_MOST_LENGTHS:]
    return cell, ", ".join(label for label in inches_of if label in longest)


def _could_give_a_pitch(words: Sequence[Token], diameter: Diameter) -> bool:
    fine_pitches = {str(thread.pitch) for thread in _STANDARD_THREADS[diameter][1:]}
    if diameter.metric:  # such a number is too small to be a length
        fine_pitches |= {str(each) for each in _METRIC_FINE_PITCHES if each <= diameter.value / 3}
    return any(word.role is Role.SERIES or word.text in fine_pitches for word in words)


def _designations(tokens: Sequence[Token]) -> list[str]:
    """Return each size that the tokens could mean, where they give several or a damaged one."""
    damaged = [token.text for token in with_role(tokens, Role.BAD_SIZE)]
    diameters = with_role(tokens, Role.DIAMETER)[:_MOST_CHOICES]
    pitches = with_role(tokens, Role.PITCH)[:_MOST_CHOICES]
    sizes = []
    for diameter in diameters:
        own = [[each] for each in pitches if len(diameters) == 1 or each.start == diameter.start]
        sizes += [_as_written([diameter, *pitch]).designation for pitch in own or [[]]]
    return damaged[:1] or list(dict.fromkeys(sizes))


def _allows(reading: _Reading, answer: Thread) -> bool:
    """A bracket may settle what its line leaves open, but may not contradict it."""
    if not reading.thread:
        return not reading.choices or answer.diameter in {x.diameter for x in reading.choices}
    if reading.size.pitch is None and not reading.size.series:
        return answer.diameter == reading.thread.diameter
    return answer == reading.thread


def begins_with_a_count(tokens: Sequence[Token]) -> bool:
    """Whether a size begins as `2 3/4-10` does: no bolt has that thread, so the 2 counts bolts."""
    size = _as_written(tokens)
    mixed = _MIXED_NUMBER.fullmatch(size.spelling)
    if not mixed:
        return False
    large, small = (inch_diameter(_amount(each)) for each in (mixed[0], mixed["fraction"]))
    if size.pitch is None:
        return large not in _STANDARD_THREADS and small in _STANDARD_THREADS
    counted, whole = Thread(small, size.pitch), Thread(large, size.pitch)
    return is_standard(counted) and not is_standard(whole) and not _could_be_meant(whole, size)


# One size.


def _read(tokens: Sequence[Token]) -> _Reading:
    size = _as_written(tokens)
    try:
        _check_that_there_is_one(tokens)
    except _Unclear as unclear:
        return _Reading(size._replace(spelling="", pitch=None, series=()), None, unclear.question)
    try:
        size, diameter = _with_diameter(size)
        size = _with_pitch(size, diameter)
        return _Reading(*_with_thread(size, diameter))
    except _Unclear as unclear:
        return _Reading(size, None, unclear.question, unclear.choices)


def _as_written(tokens: Sequence[Token]) -> _Size:
    spelling = token_at(with_role(tokens, Role.DIAMETER), 0).text
    for written, plain in _RESPELLINGS.items():
        spelling = re.sub(written, plain, spelling)
    pitch = next((_amount(token.text) for token in with_role(tokens, Role.PITCH)), None)
    series, lengths = with_role(tokens, Role.SERIES), with_role(tokens, *LENGTHS)
    return _Size(spelling, pitch, tuple(series), tuple(lengths))


def _check_that_there_is_one(tokens: Sequence[Token]) -> None:
    for damaged in with_role(tokens, Role.BAD_SIZE):
        raise _unreadable(damaged.text)
    diameters = {each.text.rstrip('"') for each in with_role(tokens, Role.DIAMETER)}
    pitches = {_amount(each.text) for each in with_role(tokens, Role.PITCH)}
    if not diameters:
        raise _Unclear("Which size do you need? Please give the diameter and the pitch.")
    if len(diameters) > 1 or len(pitches) > 1:
        raise _Unclear("This item gives more than one size. Which one do you need?")


def _with_thread(size: _Size, diameter: Diameter) -> tuple[_Size, Thread]:
    """Above 1 in, 8 threads an inch are as usual as the coarse thread, so none is assumed."""
    series = {str(word.meaning) for word in size.series}
    if any(word.text.startswith(("unr", "unj")) for word in size.series):
        size = size.noting("The thread's root is rounded; the plain thread's area is used.")
    if size.pitch is not None:
        return size, _checked(Thread(diameter, size.pitch), series)
    standard = _STANDARD_THREADS.get(diameter, [])
    if not standard:
        raise _Unclear(f"{diameter} is an unusual diameter. What are its size and its pitch?")
    if series or (not diameter.metric and diameter.inches > 1):
        return size, _only_thread(standard, series)
    thread = _only_thread(standard, {"coarse"})
    return size.noting(f"No pitch is given, so the coarse thread {thread} is assumed."), thread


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
        raise _unreadable(size.spelling) from None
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
    if _EXCEL_DATE.search(size.spelling):
        raise _unreadable(size.spelling)
    raise _Unclear(
        f"Is {cited(size.spelling)} a diameter in inches, one in millimetres, or a screw's "
        "number? Please give the size as in 1/2-13, M12 or #10-32."
    )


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
            if inches <= diameter.inches / 3 and not token.text.isdigit():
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


def _checked(thread: Thread, series: set[str]) -> Thread:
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
        raise _Unclear(_UNREADABLE)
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
            "The size looks like a date, which Excel makes of a size such as 1/2. "
            "Could you send it again as text?"
        )
    return _Unclear(_UNREADABLE)
