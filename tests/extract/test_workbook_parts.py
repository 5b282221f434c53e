"""An .xlsx file is read as its standard says, and a part that is missing is named."""

import zipfile

import pytest
from openpyxl.comments import Comment
from openpyxl.drawing.image import Image as Drawing
from PIL import Image

from generator import TorquesheetError, load_material
from generator.extract.workbook import read_tabs
from tests.engines import convert
from tests.extract.books import CLEAN, HEADS, ROWS, add_tab, book, loaded, rewritten, saved, zipped
from tests.running import refused, write


def parts_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def two_tabs():
    workbook = book(HEADS, ROWS[0])
    add_tab(workbook, "More", HEADS, *ROWS[1:])
    return saved(workbook)


@pytest.mark.parametrize("respell", [str.upper, lambda name: name.replace("/", "\\")])
def test_parts_are_found_in_any_letter_case_and_with_either_slash(respell):
    parts = parts_of(two_tabs())
    path = write("a.xlsx", zipped({respell(name): data for name, data in parts.items()}))
    assert loaded(path) == (CLEAN, [], [])


@pytest.mark.parametrize("link", ["\\XL\\Worksheets\\Sheet2.xml", "worksheets/sheet%32.xml"])
def test_a_link_may_be_spelt_otherwise_than_its_part(link):
    def relink(xml):
        return xml.replace('Target="/xl/worksheets/sheet2.xml"', f'Target="{link}"')

    path = rewritten(two_tabs(), relink)
    assert link.encode() in parts_of(path)["xl/_rels/workbook.xml.rels"]
    assert loaded(path) == (CLEAN, [], [])


@pytest.mark.parametrize(
    ("lost", "said"),
    [
        ("xl/worksheets/sheet2.xml", "is damaged: the cells of tab 'More' are missing"),
        ("xl/styles.xml", "is damaged: its part 'xl/styles.xml' is missing"),
    ],
)
def test_a_missing_part_is_an_error(lost, said):
    parts = parts_of(two_tabs())
    del parts[lost]
    assert said in refused("list", write("a.xlsx", zipped(parts)))


def test_a_tab_with_no_link_to_its_part_is_an_error():
    path = rewritten(two_tabs(), lambda xml: xml.replace('r:id="rId2"', 'r:id="rId99"'))
    assert "the cells of tab 'More' are missing" in refused("list", path)


def test_two_parts_of_one_name_are_not_chosen_between():
    parts = parts_of(two_tabs())
    parts["xl/worksheets/SHEET1.xml"] = parts["xl/worksheets/sheet2.xml"]
    assert "two parts are named" in refused("list", write("a.xlsx", zipped(parts)))


def test_escaped_characters_are_decoded_once():
    heads = [*HEADS[:4], "K_x000a_Lubricated", "Notes", "Source"]
    notes = "Oil._x000D__x000A_Retighten._x000d_Mark it."
    row = [*ROWS[0], notes, "file_x005F_x0041_ _xD842__xDFB7_"]
    material = load_material(saved(book(heads, row)))
    assert [condition.name for condition in material.conditions] == ["Dry", "Lubricated"]
    assert material.notes == ("Oil.", "Retighten.", "Mark it.")
    assert material.source == "file_x0041_ \U00020bb7"


def with_a_picture_and_a_comment():
    Image.new("RGB", (40, 20), "red").save("stamp.png")
    workbook = book()
    workbook.active.add_image(Drawing("stamp.png"), "B7")
    workbook.active["C2"].comment = Comment("Is this superseded?", "Test")
    return saved(workbook, "a.xlsx")


@pytest.mark.parametrize("format", ["xlsx", "xls"])
def test_pictures_and_comments_are_told_from_text_boxes(format):
    path = with_a_picture_and_a_comment()
    if format == "xls":
        path = convert(path, format)
    [tab] = read_tabs(path.read_bytes(), path, as_printed=True)
    assert (tab.pictures, tab.comments, tab.boxes) == ([7], ["Is this superseded?"], [])


def test_a_thread_of_comments_is_read_in_place_of_the_note_that_copies_it():
    path = with_a_picture_and_a_comment()
    parts, listing = parts_of(path), "xl/worksheets/_rels/sheet1.xml.rels"
    link = b'<Relationship Id="t" Type="x/threadedComment" Target="../thread.xml"/>'
    parts[listing] = parts[listing].replace(b"</Relationships>", link + b"</Relationships>")
    comment = '<threadedComment ref="C2"><text>{}</text></threadedComment>'
    parts["xl/thread.xml"] = f"<all>{comment.format('Why?')}{comment.format('Ask.')}</all>"
    [tab] = read_tabs(zipped(parts), path, as_printed=True)
    assert tab.comments == ["Why?", "Ask."]


@pytest.mark.parametrize("lost", ["drawings/drawing1.xml", "worksheets/_rels/sheet1.xml.rels"])
def test_a_missing_drawing_is_an_error_where_drawings_are_read(lost):
    path = with_a_picture_and_a_comment()
    parts = parts_of(path)
    del parts[f"xl/{lost}"]
    with pytest.raises(TorquesheetError, match=r"is damaged: .*drawing.* missing"):
        read_tabs(zipped(parts), path, as_printed=True)
