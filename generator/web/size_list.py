"""A list of sizes as people paste it, with quantities, lengths and product words among them."""

import re
from collections.abc import Iterator
from itertools import pairwise

from generator import limits
from generator.datasheet.engineering.handbook import CONSTANT_PITCHES, is_standard
from generator.datasheet.engineering.sizes import (
    Remark,
    Sizes,
    check_list_length,
    joined,
    read_size,
    split_sizes,
)
from generator.errors import quoted
from generator.extract.text import one_line
from generator.orders.words.tokens import Lexicon, Token
from generator.orders.words.vocabulary import Role

_JOINING_WORD = re.compile(r"(?<!^\d)(?<![\s,;]\d) (?:and|or|&) ", re.I)  # not in 1 and 1/4
# A bullet, an item's number or a quantity before an entry, or the full stop after it.
_LIST_MARK = re.compile(r"^(?:[-*•–] |and |or |\d{1,3}[.)] |\(\d{1,6}\) ?|\d{1,6} ?\t)|\.$")
_LEADING_COUNT = re.compile(r"(\d{1,6}) (?:- )?(?=\S)")
_LENGTH_ALONE = {Role.AMOUNT, Role.NUMBER, Role.LENGTH}
_AROUND_A_SIZE = {Role.QUANTITY, Role.BOLT, Role.EACH}
_PRODUCT_WORDS = {"heavy", "hex", "head", "socket", "cap", "machine", "of", "(", ")"}


def listed_sizes(text: str) -> Sizes:
    """Return the sizes of a pasted list. Raise ValueError for what is not understood."""
    check_list_length(text)
    lexicon = Lexicon()
    text = "\n".join(line.rstrip() for line in text.split("\n"))
    lines = text.replace(",\n", ", ").split("\n")  # after a comma, the line goes on
    return joined(sizes for line in lines for sizes in _sizes_of_line(line, lexicon))


def _sizes_of_line(line: str, lexicon: Lexicon) -> Iterator[Sizes]:
    thread_with_length = ""  # a bare amount after it is another length
    for entry in _entries(line, lexicon):
        tokens = lexicon.tokens(entry)
        if thread_with_length and len(tokens) == 1 and tokens[0].role in _LENGTH_ALONE:
            sizes = read_size(f"{thread_with_length} x {entry}")
            remark = Remark(
                f"{quoted(entry)} is read as another length of {thread_with_length}. "
                "If it is a diameter, give it a line of its own, with no comma before it."
            )
            yield Sizes(sizes.threads, (remark, *sizes.remarks))
            continue
        yield _without_a_count(entry)
        thread_with_length = ""
        if tokens and tokens[-1].role is Role.BY and not _ends_in_its_pitch(entry):
            thread_with_length = _after_any_count(entry[: tokens[-1].start].strip())


def _entries(line: str, lexicon: Lexicon) -> Iterator[str]:
    """Yield what stands between a line's commas, without bullets, quantities and product words."""
    cells = [" ".join(cell.split()) for cell in line.split("\t")]
    line = "\t".join(filter(None, cells))
    for written in split_sizes(_JOINING_WORD.sub(", ", line)):
        entry = one_line(_LIST_MARK.sub("", written) or written, limits.LABEL)
        for size in _cut_at_threads(entry, lexicon):
            yield from filter(None, [_without_extras(size, lexicon)])


def _cut_at_threads(entry: str, lexicon: Lexicon) -> list[str]:
    """Part the sizes that only a space or a cell's border stands between, as in `1/2-13 5/8-11`."""
    starts = [token.start for token in lexicon.tokens(entry) if token.role is Role.DIAMETER]
    cuts = [0, *starts[1:], len(entry)]
    return [entry[start:end].strip() for start, end in pairwise(cuts)]


def _ends_in_its_pitch(entry: str) -> bool:
    """Whether the last number is the pitch, as in `1/4 x 20`, so that no length is given."""
    last = re.split("[xX×]", entry)[-1].strip()
    is_only_x = len(re.findall("[xX×]", entry)) == 1 and not re.search(r"/\d+\W{0,3}-", entry)
    return is_only_x and any(
        str(each).endswith(f"-{last}") for each in _without_a_count(entry).threads
    )


def _without_extras(entry: str, lexicon: Lexicon) -> str:
    """Strip quantities and product words from both ends."""
    tokens = lexicon.tokens(entry)
    kept = [token for position, token in enumerate(tokens) if not _is_extra(tokens, position)]
    if not kept:
        return "" if any(token.role in _AROUND_A_SIZE for token in tokens) else entry
    start = 0 if kept[0] is tokens[0] else kept[0].start
    end = len(entry) if kept[-1] is tokens[-1] else kept[-1].end
    return entry[start:end]


def _is_extra(tokens: list[Token], position: int) -> bool:
    token = tokens[position]
    following = [each.role for each in tokens[position + 1 : position + 2]]
    is_count = token.role is Role.NUMBER and following == [Role.EACH]
    is_plain = token.role in _AROUND_A_SIZE and not token.meaning  # a set screw is no plain bolt
    return is_count or is_plain or token.text in _PRODUCT_WORDS


def _without_a_count(entry: str) -> Sizes:
    size = _after_any_count(entry)
    sizes = read_size(size)
    if size == entry and len(sizes.threads) == 2 and not sizes.remarks:
        names = " and ".join(map(str, sizes.threads))
        return Sizes(sizes.threads, (Remark(f"{quoted(entry)} is read as a diameter: {names}."),))
    if size == entry:
        return sizes
    remark = Remark(f"{quoted(entry)} is read as a quantity and the size {sizes.threads[0]}.")
    return Sizes(sizes.threads, (remark, *sizes.remarks))


def _after_any_count(entry: str) -> str:
    """Return `3/4-10` of `2 3/4-10`, but all of `1 1/4-7`, which is a size as it stands."""
    count = _LEADING_COUNT.match(entry)
    if not count:
        return entry
    rest = entry[count.end() :]
    try:
        if not all(map(is_standard, read_size(rest).threads)):
            return entry
    except ValueError:
        return entry
    try:
        threads = read_size(entry).threads
    except ValueError:
        has_pitch = re.search(r"-\s?\d|^[mM#]", rest)
        return rest if has_pitch or len(count[1]) > 1 else entry
    is_a_size = all(is_standard(each) or each.pitch in CONSTANT_PITCHES for each in threads)
    return entry if is_a_size else rest
