"""Settles an item's thread and its lengths, or says what must be asked about them."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from functools import lru_cache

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
from generator.orders.reader.grammar import Phrase
from generator.orders.reader.items import QuestionKind
from generator.orders.reader.questions import Enquiry, about_concern, cited, listed
from generator.orders.reader.tokens import Token
from generator.orders.reader.vocabulary import LENGTHS, Concern, Role

_AMOUNT = re.compile(r"(?:(?P<whole>\d+)[ .\"-]+)?(?P<top>\d+)/(?P<bottom>\d+)|\d*[.,]\d+|\d+")
_MIXED_NUMBER = re.compile(r"(?P<whole>\d)[ -](?P<fraction>\d+/\d+)\D*")
# What Excel makes of a size: Jan-13, 2-Jan, 1/2/2013, or the date's serial number.
_EXCEL_DATE = re.compile(r"[a-zä]{3}-\d|\d[.-] ?[a-zä]{3}|\d[/.-]\d+[/.-]\d\d|^\d{5}$", re.I)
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
_MOST_PARTS = 60  # of one item's size, with all its lengths


def _threads_by_diameter() -> dict[Diameter, list[Thread]]:
    standard = {thread for series in SERIES.values() for thread in series}
    threads: dict[Diameter, list[Thread]] = {}
    for thread in sorted(standard, key=lambda each: each.order):
        threads.setdefault(thread.diameter, []).append(thread)
    return threads


_STANDARD_THREADS = _threads_by_diameter()  # each list from coarse to fine
_NUMBERED_SCREWS = {each.label: each for each in _STANDARD_THREADS if each.numbered}


@dataclass
class Dimensions:
    """An item's thread and lengths, as far as they are certain."""

    thread: Thread | None = None
    lengths: list[str] = field(default_factory=list)
    quantity: int | None = None  # one that was written as if it were part of the size
    enquiries: list[Enquiry] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class _Unclear(Exception):
    """The thread must be asked about. Each of the given threads would be an answer."""

    def __init__(self, text: str, threads: Sequence[Thread] = ()) -> None:
        answers = tuple((str(thread), f"[thread: {thread}]") for thread in threads)
        self.enquiry = Enquiry(QuestionKind.SIZE, text, answers)


def dimensions_of(phrase: Phrase, text: str) -> Dimensions:
    """Return the thread and the lengths of an item of this order."""
    reader = _SizeReader(phrase, text)
    try:
        reader.found.thread = reader.thread()
    except _Unclear as unclear:
        reader.found.enquiries.append(unclear.enquiry)
    reader.read_lengths()
    return reader.found


class _SizeReader:
    """Reads the size of one item into `found`."""

    def __init__(self, phrase: Phrase, text: str) -> None:
        self.phrase, self.text = phrase, text
        self.found = Dimensions()
        self.diameters = self._parts(Role.DIAMETER)
        self.pitches = {_amount(part.text) for part in self._parts(Role.PITCH)}
        self.lengths = self._parts(*LENGTHS)  # the first may turn out to be the pitch
        self.series = {str(part.meaning) for part in self._parts(Role.SERIES)}
        self.written = self._as_written(self.diameters[0]) if self.diameters else ""
        self.is_metric = self.written.lower().startswith("m")

    def _parts(self, *roles: Role) -> list[Token]:
        return [part for part in self.phrase.size[:_MOST_PARTS] if part.role in roles]

    def _as_written(self, token: Token) -> str:
        return self.text[token.start : token.end]

    def thread(self) -> Thread:
        """Return the item's thread, or raise the question about it."""
        if len(self.phrase.size) > _MOST_PARTS:
            raise _Unclear("Could you give each size of this item on a line of its own?")
        if any(part.text.startswith(("unr", "unj")) for part in self._parts(Role.SERIES)):
            self.found.notes.append(
                "The thread's root is rounded; the plain thread's area is used."
            )
        if Role.THREAD_ANSWER in self.phrase.answers:
            return self._answered(self.phrase.answers[Role.THREAD_ANSWER])
        diameter = self._diameter()
        self.is_metric = diameter.metric
        pitch = self._pitch(diameter)
        if pitch is None:
            return self._usual_thread(diameter)
        return self._checked(Thread(diameter, pitch))

    def _answered(self, answer: str) -> Thread:
        try:
            (thread,) = read_size(answer).threads
        except ValueError:
            raise _unreadable(answer) from None
        self.is_metric = thread.metric
        if not self.pitches and self._number_after_x() == thread.pitch:
            del self.lengths[0]
        return thread

    def _number_after_x(self) -> Fraction | None:
        """Return the 20 of `1/4 x 20`: a number without a unit, which could be the pitch."""
        if not self.lengths or self.lengths[0].role is not Role.BY:
            return None
        text = self.lengths[0].text
        is_bare = text[-1].isdigit() and "/" not in text
        return _amount(text) if is_bare else None

    # The diameter.

    def _diameter(self) -> Diameter:
        unreadable = self._parts(Role.BAD_SIZE)
        if unreadable:
            raise _unreadable(self._as_written(unreadable[0]))
        if not self.diameters:
            raise _Unclear("Which size do you need? Please give the diameter and the pitch.")
        if len({each.text.rstrip('"') for each in self.diameters}) > 1 or len(self.pitches) > 1:
            raise _Unclear("This item gives more than one size. Which one do you need?")
        spelling = self.diameters[0].text
        for written, plain in _RESPELLINGS.items():
            spelling = re.sub(written, plain, spelling)
        spelling = self._without_quantity(spelling)
        if spelling.isdigit():
            spelling = self._whole_number(spelling)
        try:
            return self._unrounded(parse_diameter(spelling))
        except ValueError:
            raise _unreadable(self.written) from None

    def _whole_number(self, number: str) -> str:
        """Tell the screw of `10-32` from the inches of `1-8`, by the pitch."""
        screw = _NUMBERED_SCREWS.get(f"#{number}")
        pitch = next(iter(self.pitches), self._number_after_x())
        if screw and pitch and is_standard(Thread(screw, pitch)):
            return screw.label
        if number == "1" or self.pitches:
            return number
        raise _Unclear(
            f"Is {cited(self.written)} a diameter in inches, one in millimetres, or a screw's "
            "number? Please give the size as in 1/2-13, M12 or #10-32."
        )

    def _unrounded(self, diameter: Diameter) -> Diameter:
        """Take .312 for 5/16, as drawings write it."""
        if "." not in diameter.label or diameter.metric:
            return diameter
        sixteenths = inch_diameter(Fraction(round(diameter.inches * 16), 16))
        if abs(sixteenths.inches - diameter.inches) > _ROUNDING:
            return diameter
        self.found.notes.append(f"{diameter.label} is read as {sixteenths}.")
        return sixteenths

    def _without_quantity(self, spelling: str) -> str:
        """Take the 2 of `2 3/4-10` for a quantity, where no bolt has that thread."""
        mixed = _MIXED_NUMBER.fullmatch(spelling)
        if not mixed or not self._begins_with_quantity(mixed):
            return spelling
        self.found.quantity = int(mixed["whole"])
        reading = "the quantity" if self.phrase.quantity is None else "the item's number"
        self.found.notes.append(
            f"{cited(self.written)} is no standard thread, "
            f"so {mixed['whole']} is read as {reading}."
        )
        return mixed["fraction"]

    def _begins_with_quantity(self, mixed: re.Match[str]) -> bool:
        large = inch_diameter(_amount(mixed[0]))
        small = inch_diameter(_amount(mixed["fraction"]))
        if not self.pitches:
            return large not in _STANDARD_THREADS and small in _STANDARD_THREADS
        (pitch,) = self.pitches
        counted, whole = Thread(small, pitch), Thread(large, pitch)
        if is_standard(whole) or not is_standard(counted) or self._follows_a_quantity():
            return False
        if self._could_be_meant(whole, is_hyphenated="-" in mixed[0]):
            raise _Unclear(
                f"Does {cited(self.written)} mean a quantity of {mixed['whole']} in {counted}, "
                f"or a bolt of {large} diameter?",
                list(filter(is_possible, [counted, whole])),
            )
        return True

    def _could_be_meant(self, thread: Thread, is_hyphenated: bool) -> bool:
        """Whether a thread such as 1 1/2-20, which is not in the handbook, may yet be the one."""
        if thread.diameter not in _STANDARD_THREADS:
            return False
        is_too_short = bool(self.lengths) and _amount(self.lengths[0].text) < thread.diameter.inches
        return is_hyphenated or (thread.pitch in CONSTANT_PITCHES and not is_too_short)

    def _follows_a_quantity(self) -> bool:
        """Whether the size stands as in `10 pcs 1 1/2-13`, where the 1 can be no count."""
        start = self.diameters[0].start
        counts = [token for token in self.phrase.tokens if token.role is Role.QUANTITY]
        return bool(self.phrase.stretch.cells) or any(count.start < start for count in counts)

    # The pitch.

    def _pitch(self, diameter: Diameter) -> Fraction | None:
        """Return the pitch, which may have been written like a length, or None if there is none."""
        if self.pitches:
            (pitch,) = self.pitches
            if diameter.metric and pitch.denominator == 1 and pitch >= diameter.value:  # M3 x 8
                self.lengths.insert(0, Token(Role.LENGTH, str(pitch), 0, 0))
                return None
            return pitch
        if diameter.metric:
            return self._pitch_among_lengths(diameter)
        number = self._number_after_x()
        if number is None or not self._is_pitch(Thread(diameter, number)):
            return None
        del self.lengths[0]
        return number

    def _pitch_among_lengths(self, diameter: Diameter) -> Fraction | None:
        """Take out a metric length that is too short to be one, as in `M12 x 40 x 1.25`."""
        for token in self.lengths:
            _, inches = _length(token.text, is_metric=True)
            if inches <= diameter.inches / 3:
                self.lengths.remove(token)
                return inches / MM.size
        return None

    def _is_pitch(self, thread: Thread) -> bool:
        """Whether the number after `x`, which would give this thread, is no length."""
        if thread.pitch > _LONGEST_USUAL and is_possible(thread):
            return True
        if len(self.lengths) > 1:
            return self.lengths[1].role is Role.BY or is_standard(thread)
        if is_standard(thread) and thread.pitch >= LONGEST:
            del self.lengths[0]
            question = f"Is {thread.pitch} the threads per inch, as in {thread}, or the length?"
            raise _Unclear(question, [thread])
        return False

    def _usual_thread(self, diameter: Diameter) -> Thread:
        """Return the thread of a diameter without a pitch: its series', or else the coarse one."""
        standard = _STANDARD_THREADS.get(diameter, [])
        if not standard:
            raise _Unclear(f"{diameter} is an unusual diameter. What are its size and its pitch?")
        if self.series:
            return _only_thread(standard, self.series)
        shared = self.phrase.shared_series
        if diameter.metric:
            shared = shared - {"UNC", "UNF", "UN"}
        if shared:
            thread = _only_thread(standard, shared)
            note = f"No pitch is given, so {thread} is taken from the rest of the order."
        elif self._may_be_coarse(standard):
            thread = _only_thread(standard, {"coarse"})
            note = f"No pitch is given, so the coarse thread {thread} is assumed."
        else:
            raise _which_thread(standard)
        self.found.notes.append(note)
        return thread

    def _may_be_coarse(self, standard: list[Thread]) -> bool:
        """Above 1 in, 8 threads an inch are as usual. A bare 20 after 1/2 may be the pitch."""
        diameter = standard[0].diameter
        if not diameter.metric and diameter.inches > 1:
            return False
        start = self.diameters[0].start
        numbers = {int(number.text) for number in self.phrase.numbers if number.start > start}
        return not any(thread.pitch in numbers for thread in standard[1:])

    def _checked(self, thread: Thread) -> Thread:
        """Return a thread that was given in full, unless it looks like a slip."""
        standard = _STANDARD_THREADS.get(thread.diameter, [])
        if is_standard(thread):
            if _is_of(thread, self.series - {"UN"}):
                return thread
            series, usual = listed(sorted(self.series)), listed(map(str, standard))
            raise _Unclear(f"{thread} is not a {series} thread. Do you need {usual}?", standard)
        if standard and self._is_usual_special(thread):
            return thread
        as_written = [thread] if is_possible(thread) else []
        if standard:
            question = f"{thread} is an unusual thread. Was {listed(map(str, standard))} meant?"
            raise _Unclear(question, standard + as_written)
        if as_written:
            raise _Unclear(f"{thread} is an unusual thread. Is it right?", as_written)
        raise _unreadable(self.written)

    def _is_usual_special(self, thread: Thread) -> bool:
        """Whether a thread outside the handbook's series is common enough to be meant."""
        if not is_possible(thread) or is_unusual(thread):
            return False
        if thread.metric:
            return thread.pitch in _METRIC_FINE_PITCHES
        if self.series:
            return self.series <= {"UN", "extra fine"}
        return thread.diameter.inches > 1 and thread.pitch == 12

    # The lengths.

    def read_lengths(self) -> None:
        """List the lengths, and ask about one that the sheets do not cover."""
        if self._ends_in_a_count():
            self.found.quantity = int(_amount(self.lengths.pop().text))
        inches_of = dict(_length(token.text, self.is_metric) for token in self.lengths)
        self.found.lengths = list(inches_of)
        too_long = [label for label, inches in inches_of.items() if inches >= LONGEST]
        if too_long:
            self.found.enquiries.append(about_concern(Concern.LONG, too_long[0]))

    def _ends_in_a_count(self) -> bool:
        """Whether the size is as `1/2-13 x 2 x 50`."""
        if len(self.lengths) != 2 or self.is_metric or self.phrase.quantity is not None:
            return False
        number = self.lengths[1].text.removeprefix("x").strip()
        is_whole = self.lengths[1].role is Role.BY and number.isdigit()
        return is_whole and int(number) > _LONGEST_USUAL


def _only_thread(standard: list[Thread], series_words: set[str]) -> Thread:
    """Return the one of a diameter's threads that is of these series, or ask which is meant."""
    fitting = [thread for thread in standard if _is_of(thread, series_words)]
    if len(fitting) != 1:
        raise _which_thread(standard)
    return fitting[0]


def _which_thread(standard: list[Thread]) -> _Unclear:
    return _Unclear(f"Which thread do you need: {listed(map(str, standard))}?", standard)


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
