"""Texts on which work that grew with the square of their length would never end."""

from generator.datasheet.formats.markdown import escape
from tests.reading import text_of
from tests.running import define, run, write


def test_markdown_escapes_a_million_hashes():
    hashes = "#" * 1_000_000
    assert escape(f"a {hashes} b") == f"a {hashes} b"
    assert escape("a # b ##") == r"a # b \#\#"


def test_a_pdfs_footer_shortens_an_endless_sentence():
    endless = "Read the assumptions. " * 20_000 + "The end."
    write("templates/wording.j2", f"{{% block assumptions_pointer %}}{endless}{{% endblock %}}")
    define(sizes=["UNC", "UNF", "metric"])
    run("build", "-f", "pdf")
    assert "…" in text_of("output/alloy.pdf").partition("The end.")[0]
