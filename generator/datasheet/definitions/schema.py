"""The keys of a definition. Run as a module, it prints their JSON Schema."""

import json
import re
from dataclasses import replace
from decimal import Decimal
from fractions import Fraction
from itertools import pairwise
from typing import Annotated, Literal, cast

from pydantic import (
    AfterValidator,
    BeforeValidator,
    Field,
    PlainValidator,
    ValidationInfo,
    ValidatorFunctionWrapHandler,
    WithJsonSchema,
    WrapValidator,
    field_validator,
)

from generator import limits
from generator.datasheet.definitions.validation import (
    File,
    Heading,
    Label,
    PrintedText,
    Text,
    TomlTable,
    parsed,
    printed,
)
from generator.datasheet.engineering.material import (
    Band,
    Condition,
    Material,
    band_index,
    check_preload,
    overlapping,
)
from generator.datasheet.engineering.method import (
    PUBLISHED,
    Method,
    Preload,
    parse_method,
    parse_preload,
)
from generator.datasheet.engineering.quantities import (
    Strength,
    parse_nut_factor,
    parse_share,
    parse_strength,
)
from generator.datasheet.engineering.sizes import (
    PUBLISHED_SIZES,
    Sizes,
    joined,
    read_size,
    split_sizes,
)
from generator.datasheet.engineering.threads import Diameter, parse_diameter
from generator.datasheet.engineering.units import (
    SYSTEMS,
    TORQUE_UNITS,
    Units,
    parse_system,
    parse_torque_unit,
)
from generator.datasheet.engineering.uns import uns_numbers, without_uns_numbers
from generator.errors import Origin, quoted
from generator.extract.text import one_line

REQUIRED = "name", "standard", "yield_strength", "k"

_BETWEEN_UNS_NUMBERS = re.compile(r"UNS|and|or|[\s,;/&]", re.I)


class BandTable(TomlTable):
    """A strength up to and including a diameter. The last band may leave up_to out."""

    up_to: Annotated[Diameter | None, parsed(parse_diameter)] = None
    value: Annotated[Strength, parsed(parse_strength)] = Field(examples=["95 ksi"])


class MethodTable(TomlTable):
    """Either a preload, or proof load as a share of yield and clamp load as a share of proof.

    What is left out is as in the published method.
    """

    proof: Annotated[Fraction | None, parsed(parse_share)] = Field(None, examples=["100%"])
    clamp: Annotated[Fraction | None, parsed(parse_share)] = Field(None, examples=["75%"])
    preload: Annotated[Preload | None, parsed(parse_preload)] = Field(
        None, examples=["50%", "30 ksi"]
    )
    area: Literal["formula", "handbook", "root"] | None = Field(None, examples=["formula"])

    def method(self) -> Method:
        """Return the method that the table describes."""
        method = replace(PUBLISHED, area=self.area or PUBLISHED.area)
        has_a_share = self.proof or self.clamp
        if self.preload:
            if has_a_share:
                raise ValueError("a preload stands in for proof and clamp. Keep one or the other.")
            return method.with_preload(self.preload)
        if self.proof and self.clamp:
            return Method(self.proof, self.clamp, method.area)
        if has_a_share or not self.area:
            raise ValueError('needs both shares, as in { proof = "90%", clamp = "75%" }.')
        return method


def _one_band(value: object, check_bands: ValidatorFunctionWrapHandler) -> object:
    """A single strength stands for one band that holds for every size."""
    if isinstance(value, list):
        return check_bands(value)
    if isinstance(value, dict):
        raise ValueError('must be a strength or a list, as in [{ up_to = "1", value = "95 ksi" }].')
    return [BandTable.model_construct(value=parse_strength(one_line(str(value), limits.LABEL)))]


def _ascending(bands: list[BandTable]) -> list[BandTable]:
    """Check that there are not too many bands, and that they run from small to large."""
    if not 1 <= len(bands) <= limits.BANDS:
        raise ValueError(f"has {len(bands)} bands. Give 1 to {limits.BANDS}.")
    for band, following in pairwise(bands):
        if band.up_to is None:
            raise ValueError("only the last band may be open. Give the others an up_to.")
        if following.up_to and following.up_to.inches <= band.up_to.inches:
            raise ValueError(f"{following.up_to} follows {band.up_to}. List bands from small up.")
    return bands


def _named_method(value: object, check_table: ValidatorFunctionWrapHandler) -> object:
    """A method is either a name or a table."""
    if isinstance(value, dict):
        return check_table(value).method()
    return parse_method(one_line(str(value), limits.LABEL))


def _listed_sizes(value: object) -> object:
    """Sizes are either a list, or one text with commas."""
    sizes = split_sizes(one_line(value)) if isinstance(value, str) else value
    if isinstance(sizes, list) and len(sizes) > limits.SIZES:
        raise ValueError(f"a sheet holds {limits.SIZES} sizes at most. Split the list.")
    return sizes


def _listed_uns(value: object) -> object:
    """`UNS S31803 / S32205` is two numbers; anything else is kept as it is."""
    if not isinstance(value, str):
        return value
    numbers = uns_numbers(value)
    other_words = _BETWEEN_UNS_NUMBERS.sub("", without_uns_numbers(value))
    return numbers if numbers and not other_words else [value]


def _listed_aliases(value: object) -> object:
    """A single alias may stand without the brackets of a list."""
    return [value] if isinstance(value, str) else value


def _condition_name(name: str) -> str:
    """TOML puts every key below the line [k] into that table, which is an easy slip."""
    if name in Definition.model_fields:
        raise ValueError("is under [k], so it reads as a condition. Move it above the [k] line.")
    return name


def _conditions(k: object, check: ValidatorFunctionWrapHandler) -> object:
    if not isinstance(k, dict) or not 1 <= len(k) <= limits.CONDITIONS:
        raise ValueError(f"needs 1 to {limits.CONDITIONS} conditions with a K, as in Dry = 0.22.")
    checked = check(k)
    if len({name.casefold() for name in checked}) < len(k):
        raise ValueError("two conditions differ only in letter case or spacing. Rename one.")
    return checked


def _bands(tables: list[BandTable] | None) -> tuple[Band, ...]:
    return tuple(Band(table.up_to, table.value) for table in tables or ())


Bands = Annotated[
    list[BandTable],
    AfterValidator(_ascending),
    WrapValidator(_one_band, json_schema_input_type=str | list[BandTable]),
]
Alias = Annotated[str, AfterValidator(lambda text: one_line(text, limits.LABEL))]
Size = Annotated[Sizes, parsed(read_size)]
NutFactor = Annotated[
    Decimal,
    PlainValidator(parse_nut_factor),
    WithJsonSchema({"type": "number", "exclusiveMinimum": 0, "exclusiveMaximum": 1}),
]


class Definition(File):
    """One material for torquesheet. The file's stem is its id."""

    name: Heading = Field(description="The sheet's title.", examples=["Waspaloy"])
    uns: Annotated[
        list[Label],
        Field(max_length=12),
        BeforeValidator(_listed_uns, json_schema_input_type=str | list[str]),
    ] = Field([], description="UNS number, or a list of them.")
    aliases: Annotated[
        list[Alias],
        Field(max_length=limits.ALIASES),
        BeforeValidator(_listed_aliases, json_schema_input_type=str | list[str]),
    ] = Field([], description="Further names that find it. Not printed.")
    standard: Heading = Field(description="What sets the strength.", examples=["ASTM B 637"])
    yield_strength: Bands = Field(
        description="Minimum yield in ksi, psi, MPa or N/mm², or bands by diameter.",
        examples=["160 ksi"],
    )
    yield_basis: Text | None = Field(
        None, description="Why the yield may exceed the reference table's. Not printed."
    )
    tensile_strength: Bands | None = Field(None, description="Checked against the yield.")
    lubricant: Heading | None = Field(None, description="Named in the assumptions.")
    sizes: Annotated[
        list[Size] | None,
        BeforeValidator(_listed_sizes, json_schema_input_type=str | list[str] | None),
    ] = Field(
        None,
        validate_default=True,
        description="Series (UNC, UNF, 8UN, metric, metric-fine) and sizes (1/2-13, M12).",
    )
    method: Annotated[
        MethodTable | None,
        WrapValidator(
            _named_method, json_schema_input_type=Literal["published", "stated"] | MethodTable
        ),
    ] = Field(None, description="How loads follow from the yield. Default: published.")
    units: Annotated[str | None, parsed(parse_system)] = Field(
        None, description="Default: us.", json_schema_extra={"enum": [*SYSTEMS]}
    )
    torque_unit: Annotated[str | None, parsed(parse_torque_unit)] = Field(
        None, description="Default: by units.", json_schema_extra={"enum": [*TORQUE_UNITS, "N·m"]}
    )
    caution: Annotated[str, printed(limits.CAUTION)] | None = Field(
        None, description="What the reader must see. Printed in a box above the figures."
    )
    notes: list[PrintedText] = Field([], description="Further numbered assumptions.")
    assumptions: list[PrintedText] = Field([], description="In place of the standard ones.")
    disclaimer: PrintedText | None = Field(None, description="In place of the standard one.")
    source: Text | None = Field(None, description="Where the strength came from. Not printed.")
    open_question: Text | None = Field(
        None, description="A doubt, given as a warning. Not printed."
    )
    k: Annotated[
        dict[Annotated[Label, AfterValidator(_condition_name)], NutFactor],
        WrapValidator(_conditions),
    ] = Field(
        description="The nut factor of each condition: one torque column each, in this order.",
        examples=[{"Dry": 0.22, "Lubricated": 0.13}],
        json_schema_extra={"minProperties": 1, "maxProperties": limits.CONDITIONS},
    )

    @field_validator("tensile_strength")
    @classmethod
    def _above_yield(cls, bands: list[BandTable], info: ValidationInfo) -> list[BandTable]:
        for yields, breaks in overlapping(_bands(info.data.get("yield_strength")), _bands(bands)):
            if yields.psi > breaks.psi:
                raise ValueError(
                    f"{quoted(breaks)} is below the yield strength, {yields}. Are they swapped?"
                )
        return bands

    @field_validator("sizes")
    @classmethod
    def _within_bands(cls, sizes: list[Size] | None, info: ValidationInfo) -> list[Size]:
        """Join the sizes into one list, and check that each has a strength."""
        whole = Sizes(PUBLISHED_SIZES) if sizes is None else joined(sizes)
        bands = _bands(info.data.get("yield_strength"))
        if bands:
            band_index(bands, max(whole.threads, key=lambda thread: thread.diameter.inches))
        return [whole]

    @field_validator("method")
    @classmethod
    def _below_yield(cls, method: Method, info: ValidationInfo) -> Method:
        bands = _bands(info.data.get("yield_strength"))
        if bands and "sizes" in info.data:
            check_preload(method, bands, info.data["sizes"][0].threads)
        return method

    def material(self, id: str, origin: Origin) -> Material:
        """Return the validated definition as a material."""
        [sizes] = self.sizes or [Sizes(PUBLISHED_SIZES)]
        return Material(
            id=id,
            name=self.name,
            uns=tuple(self.uns),
            standard=self.standard,
            yield_strength=_bands(self.yield_strength),
            tensile_strength=_bands(self.tensile_strength),
            conditions=tuple(Condition(name, k) for name, k in self.k.items()),
            lubricant=self.lubricant,
            sizes=sizes.threads,
            method=cast(Method | None, self.method) or PUBLISHED,
            units=Units().changed(self.units, self.torque_unit),
            notes=tuple(self.notes),
            assumptions=tuple(self.assumptions),
            disclaimer=self.disclaimer,
            source=self.source,
            open_question=self.open_question,
            origin=origin,
            size_remarks=sizes.remarks,
            caution=self.caution,
            yield_basis=self.yield_basis,
            aliases=tuple(self.aliases),
        )


def json_schema() -> str:
    """Return the JSON Schema that gives editors their completion and checks."""
    schema = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return json.dumps(schema | Definition.model_json_schema(), indent=2)


if __name__ == "__main__":
    print(json_schema())
