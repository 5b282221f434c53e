"""Laid-out pages as one tagged, archival file, with nothing in it that depends on a clock.

The first part of this module puts the file together, the second draws a page, and the third adds
what PDF/A-2a and PDF/UA-1 ask for beside the tags: metadata and a colour profile.
"""

import io
from collections.abc import Iterator
from functools import lru_cache
from html import escape
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

from generator.datasheet.formats.pdf.fonts import Subsets
from generator.datasheet.formats.pdf.page import SIDE, TOP, ChartMarker, Page, PlacedText, Rectangle
from generator.datasheet.formats.pdf.reportlab_internals import PdfFile, stream, string
from generator.datasheet.formats.pdf.tags import Structure
from generator.datasheet.formats.typeset import INK, WHITE
from generator.datasheet.sheet.templating import WORDING
from generator.errors import TorquesheetError, error, quoted
from generator.extract.text import read_text
from generator.files.freshness import Stamp, keywords

_CREATOR = "torquesheet"
_LONGEST_STRING = 30_000  # PDF/A's limit; the stamps of a large catalog stand in the XMP alone

# Made by Little CMS, through Pillow, with a fixed date. It says: no copyright, use freely.
_PROFILE = stream(Path(__file__).with_name("sRGB.icc").read_bytes(), "/N 3", compress=False)

_XMP = """<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/">
<rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:dc="http://purl.org/dc/elements/1.1/"
 xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/"
 xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/" xmlns:pdfuaid="http://www.aiim.org/pdfua/ns/id/"
 xmlns:pdfaExtension="http://www.aiim.org/pdfa/ns/extension/"
 xmlns:pdfaSchema="http://www.aiim.org/pdfa/ns/schema#"
 xmlns:pdfaProperty="http://www.aiim.org/pdfa/ns/property#">
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{title}</rdf:li></rdf:Alt></dc:title>
<dc:creator><rdf:Seq><rdf:li>{author}</rdf:li></rdf:Seq></dc:creator>
<xmp:CreatorTool>{creator}</xmp:CreatorTool>
<pdf:Keywords>{keywords}</pdf:Keywords>
<pdfaid:part>2</pdfaid:part><pdfaid:conformance>A</pdfaid:conformance>
<pdfuaid:part>1</pdfuaid:part>
<pdfaExtension:schemas><rdf:Bag><rdf:li rdf:parseType="Resource">
<pdfaSchema:schema>PDF/UA identification</pdfaSchema:schema>
<pdfaSchema:namespaceURI>http://www.aiim.org/pdfua/ns/id/</pdfaSchema:namespaceURI>
<pdfaSchema:prefix>pdfuaid</pdfaSchema:prefix>
<pdfaSchema:property><rdf:Seq><rdf:li rdf:parseType="Resource">
<pdfaProperty:name>part</pdfaProperty:name>
<pdfaProperty:valueType>Integer</pdfaProperty:valueType>
<pdfaProperty:category>internal</pdfaProperty:category>
<pdfaProperty:description>Part of ISO 14289</pdfaProperty:description>
</rdf:li></rdf:Seq></pdfaSchema:property>
</rdf:li></rdf:Bag></pdfaExtension:schemas>
</rdf:Description>
</rdf:RDF>
</x:xmpmeta>
<?xpacket end="w"?>"""

# A chart's markers: the corners of each outline, or none for a dot, and the colour inside it.
_SQUARE = (-1, -1), (1, -1), (1, 1), (-1, 1)
_TRIANGLE = (-1.25, -1), (1.25, -1), (0, 1.3)
_DIAMOND = (-1.3, 0), (0, -1.3), (1.3, 0), (0, 1.3)
_MARKER_SHAPES: list[tuple[tuple[tuple[float, float], ...], str]] = [
    ((), INK),
    (_SQUARE, WHITE),
    (_TRIANGLE, INK),
    (_DIAMOND, WHITE),
    (_SQUARE, INK),
]
_MARKER_RADIUS = 2.4


class _Metadata(NamedTuple):
    title: str
    author: str
    keywords: str


class _LogoImage(NamedTuple):
    entries: str  # of its dictionary, up to the name of its colour space
    colours: bytes
    opacity: bytes  # empty if it has none


# The file


def to_pdf(pages: list[Page], title: str, stamps: list[Stamp]) -> bytes:
    """Number the pages, and return them as a finished file."""
    brand = pages[0].edition.brand
    for number, page in enumerate(pages, 1):
        page.write_footer(f"Page {number} of {len(pages)}")
    text = "".join(map(_printable_text, pages))

    file = PdfFile()
    subsets = Subsets((run.style.font, run.text) for page in pages for run in page.runs())
    images = ""
    if brand.logo:
        images = f"/XObject<</Logo {_write_logo(file, brand.logo.image)}>>"
    resources = file.add(f"<</Font<<{subsets.write(file)}>>{images}>>")
    structure = Structure(file)
    tree = file.reserve()
    references = [file.reserve() for _ in pages]
    for page, reference in zip(pages, references, strict=True):
        key = structure.begin_page(reference)
        drawing = "\n".join(_operators(page, subsets, structure)).encode("latin-1")
        links = _write_links(file, page, references, structure)
        size = f"{page.paper_width:g} {page.paper_height:g}"
        file.add(
            f"<</Type/Page/Parent {tree}/MediaBox[0 0 {size}]/Resources {resources}"
            f"/Contents {file.add(stream(drawing))}/StructParents {key}/Tabs/S{links}>>",
            reference,
        )
    file.add(f"<</Type/Pages/Count {len(pages)}/Kids[{' '.join(references)}]>>", tree)

    tags = structure.write(tag for page in pages for tag in page.tags.children)
    outline = _write_outline(file, pages, references)
    metadata = _Metadata(f"{brand.heading}: {title}", brand.company, keywords(stamps))
    archival = _write_archival(file, metadata)
    root = f"<</Type/Catalog/Pages {tree}/StructTreeRoot {tags}{outline}{archival}>>"
    return file.to_bytes(root, _info(metadata), identity=text)


def _printable_text(page: Page) -> str:
    """Return all the page's text, and refuse it if the fonts cannot print it."""
    text = "".join(run.text for run in page.runs())
    if page.fonts.can_print(text):
        return text
    for run in page.runs():
        try:
            page.fonts.check(run.text)
        except ValueError as failure:
            raise _unprintable(page, run.text, str(failure)) from None
    return text


def _unprintable(page: Page, text: str, message: str) -> TorquesheetError:
    """Return the error, at its line of the wording. The readers have checked all other text."""
    path = page.edition.templates.path(WORDING)
    lacking = set(page.fonts.lacking(text))
    for number, line in enumerate(read_text(path).split("\n"), 1):
        if lacking & set(line):
            return error(message, path, number)
    return error(f"{quoted(text)}: {message}")


def _write_links(file: PdfFile, page: Page, references: list[str], structure: Structure) -> str:
    """Write a page's links, and return the entry that lists them, if it has any."""
    annotations = []
    for link in page.links:
        annotation = file.reserve()
        key = structure.link(link.tag, annotation)
        edges = " ".join(f"{edge:.2f}" for edge in page.edges_on_paper(link.place))
        file.add(
            f"<</Type/Annot/Subtype/Link/F 4/Border[0 0 0]/StructParent {key}/Rect[{edges}]"
            f"/Contents{string(link.tag.alt)}/Dest[{references[link.target]}/Fit]>>",
            annotation,
        )
        annotations.append(annotation)
    if not annotations:
        return ""
    return f"/Annots[{' '.join(annotations)}]"


def _write_outline(file: PdfFile, pages: list[Page], references: list[str]) -> str:
    """Write the bookmarks, and return the entries that show them, if there are any."""
    bookmarks = []
    for page, reference in zip(pages, references, strict=True):
        bookmarks += [(title, reference) for title in page.bookmarks]
    if not bookmarks:
        return ""
    root = file.reserve()
    items = [file.reserve() for _ in bookmarks]
    for index, (title, target) in enumerate(bookmarks):
        entries = f"/Title{string(title)}/Parent {root}"
        if index > 0:
            entries += f"/Prev {items[index - 1]}"
        if index + 1 < len(items):
            entries += f"/Next {items[index + 1]}"
        file.add(f"<<{entries}/Dest[{target}/Fit]>>", items[index])
    file.add(f"<</Type/Outlines/First {items[0]}/Last {items[-1]}/Count {len(items)}>>", root)
    return f"/Outlines {root}/PageMode/UseOutlines"


def _write_logo(file: PdfFile, png: bytes) -> str:
    image = _logo_image(png)
    mask = ""
    if image.opacity:
        opacity = file.add(stream(image.opacity, f"{image.entries}/DeviceGray"))
        mask = f"/SMask {opacity}"
    return file.add(stream(image.colours, f"{image.entries}/DeviceRGB{mask}"))


@lru_cache(maxsize=2)
def _logo_image(png: bytes) -> _LogoImage:
    from PIL import Image

    image = Image.open(io.BytesIO(png))
    size = f"/Width {image.width}/Height {image.height}"
    return _LogoImage(
        entries=f"/Type/XObject/Subtype/Image{size}/BitsPerComponent 8/ColorSpace",
        colours=image.convert("RGB").tobytes(),
        opacity=image.getchannel("A").tobytes() if image.mode == "RGBA" else b"",
    )


# Drawing a page. A PDF's y runs upwards and ours downwards, so each y is negated.


def _operators(page: Page, subsets: Subsets, structure: Structure) -> Iterator[str]:
    yield from _draw_text(page.footer_runs, subsets, structure)
    # From here on, places are scaled, and measured from the top left corner inside the margins.
    yield f"{page.scale:.5f} 0 0 {page.scale:.5f} {SIDE} {page.paper_height - TOP:.2f} cm"
    if page.logo:
        tag, (x, y, width, height) = page.logo
        yield structure.mark(tag)
        yield f"q {width:.2f} 0 0 {height:.2f} {x:.2f} {-y - height:.2f} cm /Logo Do Q EMC"
    yield "/Artifact BMC"
    yield from _draw_shapes(page)
    yield "EMC"
    for runs in page.texts:
        yield from _draw_text(runs, subsets, structure)


def _draw_shapes(page: Page) -> Iterator[str]:
    for colour, fills in groupby(page.fills, lambda fill: fill[0]):
        path = "".join(_path(place) for _, place in fills)
        yield f"{_rgb(colour)} rg {path}f"
    heavy_rules = []
    for (colour, weight), lines in page.rules.items():
        stroke = f"{_rgb(colour)} RG {weight} w {''.join(map(_path, lines))}S"
        if weight > 1:
            heavy_rules.append(stroke)
        else:
            yield stroke
    yield from heavy_rules  # last, so that no thin rule crosses a caution's box
    for marker in page.markers:
        yield from _draw_marker(marker)


def _path(place: Rectangle) -> str:
    x, y, width, height = place
    if width and height:
        return f"{x:.2f} {-y:.2f} {width:.2f} {-height:.2f} re\n"
    return f"{x:.2f} {-y:.2f} m {x + width:.2f} {-y - height:.2f} l\n"


def _draw_marker(marker: ChartMarker) -> Iterator[str]:
    shape, x, y = marker
    corners, inside = _MARKER_SHAPES[shape]
    yield f"{_rgb(INK)} RG {_rgb(inside)} rg"
    if not corners:  # a dot is a line of almost no length, with round ends
        yield f"q 6 w 1 J {x:.2f} {-y:.2f} m {x + 0.01:.2f} {-y:.2f} l S Q"
        return
    first, *others = [
        f"{x + _MARKER_RADIUS * right:.2f} {_MARKER_RADIUS * up - y:.2f}" for right, up in corners
    ]
    yield f"0.8 w {first} m {' l '.join(others)} l b"


def _draw_text(runs: list[PlacedText], subsets: Subsets, structure: Structure) -> Iterator[str]:
    """Draw a cell or a paragraph as one text object, by which `import` knows that it is one."""
    if not runs:
        return
    yield "BT"
    colour, font = "", ("", 0.0)  # what was set last; each is set again only when it changes
    for tag, tagged_runs in groupby(runs, lambda run: run.tag):
        yield structure.mark(tag)
        for x, baseline, text, style, _ in tagged_runs:
            if style.colour != colour:
                colour = style.colour
                yield f"{_rgb(colour)} rg"
            yield f"1 0 0 1 {x:.2f} {-baseline:.2f} Tm"
            for subset, codes in subsets.encoded(style.font, text):
                if (subset, style.size) != font:
                    font = subset, style.size
                    yield f"/{subset} {style.size:g} Tf"
                yield f"({codes})Tj"
        yield "EMC"
    yield "ET"


@lru_cache(maxsize=64)
def _rgb(rrggbb: str) -> str:
    return " ".join(f"{part / 255:.3g}" for part in bytes.fromhex(rrggbb))


# What archives and screen readers ask for


def _write_archival(file: PdfFile, metadata: _Metadata) -> str:
    """Write the metadata and the colour profile, and return their entries for the file's root."""
    xmp = _XMP.format(
        title=escape(metadata.title),
        author=escape(metadata.author),
        creator=_CREATOR,
        keywords=metadata.keywords,
    )
    reference = file.add(stream(xmp.encode(), "/Type/Metadata/Subtype/XML", compress=False))
    return (
        f"/Metadata {reference}/Lang(en-US)/MarkInfo<</Marked true>>"
        "/ViewerPreferences<</DisplayDocTitle true>>"
        "/OutputIntents[<</Type/OutputIntent/S/GTS_PDFA1/OutputConditionIdentifier(sRGB)"
        f"/DestOutputProfile {file.add(_PROFILE)}>>]"
    )


def _info(metadata: _Metadata) -> str:
    """Return the older form of the metadata, which must agree with the XMP."""
    entries = f"/Title{string(metadata.title)}/Author{string(metadata.author)}"
    entries += f"/Creator{string(_CREATOR)}"
    if len(metadata.keywords) <= _LONGEST_STRING:
        entries += f"/Keywords{string(metadata.keywords)}"
    return f"<<{entries}>>"
