"""Checks a file's data against a pydantic model, and words each mistake for the user."""

from collections.abc import Callable, Container, Iterator, Mapping
from decimal import Decimal
from typing import Annotated, Any, ClassVar, Literal, TypeVar, get_args

from pydantic import (
    AfterValidator,
    BaseModel,
    ConfigDict,
    Field,
    PlainValidator,
    ValidationError,
    ValidationInfo,
)
from pydantic.fields import FieldInfo
from pydantic_core import ErrorDetails

from generator import limits
from generator.errors import Key, Origin, Problem, TorquesheetError, closest, did_you_mean, quoted
from generator.extract.text import one_line
from generator.files.toml_text import toml_value

FontCheck = Callable[[str], None]  # raises ValueError for text that the PDF font cannot print

_EXPECTED = {
    "string_type": "must be text. Put it in quotes.",
    "list_type": 'must be a list. Write it as ["...", "..."].',
    "dict_type": "must be a table. Write it as { key = value }.",
    "model_type": "must be a table. Write it as { key = value }.",
}


class TomlTable(BaseModel):
    """A TOML table that takes no unknown key."""

    model_config = ConfigDict(extra="forbid", defer_build=True)


class File(TomlTable):
    """A stored file. Its `format` key is checked before anything else."""

    versions: ClassVar[tuple[str, ...]] = ("1",)

    format: Literal[1] = Field(1, description="Version of this file format.")


def printable(text: str, info: ValidationInfo) -> str:
    """Returns the text, once it has passed the font check that `validate` was given, if any."""
    font_check: FontCheck | None = info.context
    if font_check:
        font_check(text)
    return text


def printed(limit: int) -> AfterValidator:
    """Returns the validator of a printed text of at most `limit` characters."""

    def check(text: str, info: ValidationInfo) -> str:
        return printable(one_line(text, limit), info)

    return AfterValidator(check)


def parsed(parse: Callable[[str], object]) -> PlainValidator:
    """Returns the validator of a field whose text, or bare number, is read by `parse`."""

    def check(value: object) -> object:
        if not isinstance(value, str | int | Decimal) or isinstance(value, bool):
            raise ValueError("must be one value, as text in quotes.")
        return parse(one_line(str(value), limits.LABEL))

    return PlainValidator(check, json_schema_input_type=str)


Text = Annotated[str, AfterValidator(lambda text: one_line(text))]  # stored, but not printed
PrintedText = Annotated[str, printed(limits.TEXT)]
Heading = Annotated[str, printed(limits.HEADING)]
Label = Annotated[str, printed(limits.LABEL)]

F = TypeVar("F", bound=File)


def validate(
    model: type[F],
    data: Mapping[str, Any],
    origin: Origin,
    font_check: FontCheck | None = None,
    reported: Container[Key] = (),
) -> F:
    """Returns the data as an instance of the model, or raises every mistake with its place.

    `reported` holds the keys that the caller has left out, and has a message of its own for.
    """
    _check_format(model, str(data.get("format", 1)), origin)
    try:
        return model.model_validate({**data, "format": 1}, context=font_check)
    except ValidationError as failure:
        findings = [finding for finding in failure.errors() if finding["loc"] not in reported]
        raise TorquesheetError(*_problems(model, findings, origin)) from None


def _check_format(model: type[File], version: str, origin: Origin) -> None:
    if version in model.versions:
        return
    is_newer = version.isdecimal() and version != "0"
    fix = "Upgrade torquesheet." if is_newer else f"Write format = {model.versions[-1]}."
    message = f"format {version[:20]} is not one that this torquesheet reads. {fix}"
    raise TorquesheetError(origin.problem(("format",), message))


def _problems(model: type[File], findings: list[ErrorDetails], origin: Origin) -> list[Problem]:
    """Words pydantic's findings in the order of their lines, up to a limit."""
    listed = findings[: limits.PROBLEMS_A_FILE]
    misspelt = _misspelt_keys(model, listed)
    problems = []
    for finding in listed:
        is_reported_as_misspelt = finding["type"] == "missing" and finding["loc"] in misspelt
        if not is_reported_as_misspelt:
            problems.append(origin.problem(finding["loc"], _message(model, finding)))
    problems.sort(key=lambda problem: problem.line or 0)
    unlisted = len(findings) - len(listed)
    if unlisted:
        message = f"{unlisted:,} more mistakes. Mend those above first."
        problems.append(Problem(message, origin.file))
    return problems


def _misspelt_keys(model: type[File], findings: list[ErrorDetails]) -> set[Key]:
    """The keys of the model that an unknown key in the same table comes close to."""
    keys = set()
    for finding in findings:
        if finding["type"] == "extra_forbidden":
            table, name = _table_and_name(finding["loc"])
            meant = closest(name, _fields_at(model, table))
            if meant:
                keys.add((*table, meant))
    return keys


def _message(model: type[File], finding: ErrorDetails) -> str:
    kind, key = finding["type"], finding["loc"]
    # pydantic adds a list's indexes to a key, and "[key]" where the name itself is wrong.
    dotted = ".".join(part for part in key if isinstance(part, str) and part != "[key]")
    if kind == "extra_forbidden":
        table, name = _table_and_name(key)
        return f"unknown key {quoted(name)}. {did_you_mean(name, _fields_at(model, table))}"
    if kind == "missing":
        table, name = _table_and_name(key)
        examples = _fields_at(model, table)[name].examples
        if not examples:
            return f"{dotted!r} is missing. Add it."
        return f"{dotted!r} is missing. Add it, as in {name} = {toml_value(examples[0])}."
    if kind == "value_error":
        reason = finding["ctx"]["error"]
    else:
        reason = _EXPECTED.get(kind, f"{finding['msg']}.")
    return f"{dotted[:80]}: {reason}"


def _table_and_name(key: Key) -> tuple[Key, str]:
    return key[:-1], str(key[-1])


def _fields_at(model: type[BaseModel], table: Key) -> dict[str, FieldInfo]:
    """The fields of the model that describes one of a file's tables."""
    for part in table:
        if isinstance(part, str):
            model = next(_models_in(model.model_fields[part].annotation))
    return model.model_fields


def _models_in(annotation: object) -> Iterator[type[BaseModel]]:
    """Finds the models inside a type such as `list[BandTable] | None`."""
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        yield annotation
    for argument in get_args(annotation):
        yield from _models_in(argument)
