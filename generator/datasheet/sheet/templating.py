"""Runs the owner's Jinja templates in the sandbox, and points at the line when one breaks."""

import hashlib
import re
import traceback
from collections.abc import Callable, Iterator, Mapping
from functools import cache, lru_cache
from pathlib import Path
from types import CodeType

from jinja2 import Environment, StrictUndefined, Template, TemplateSyntaxError, nodes
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment

from generator.errors import did_you_mean, error
from generator.extract.text import one_line, read_text
from generator.files.project import PACKAGED, TEMPLATES, Templates

WORDING = "wording.j2"
_CODE_NAME = "<template>"  # what a traceback calls a template's file
_FORMAT = re.compile(r"\{#-?\s*+format\s*+=\s*+(\S{1,20}?)\s*+-?#\}")  # {# format = 1 #}
# No document prints these any more, but a project's copy of the wording may still have them.
_RETIRED_BLOCKS = {"schedule_unread"}
_BLOCK_START = re.compile(r"\{%[-+]? *+block (\w++)[^%]{0,100}%\}")
_BLOCK_END = re.compile(r"\{%[-+]? *+endblock")
_BLANK_LINE = re.compile(r"\n[^\S\n]*+\n")


def sandbox() -> Environment:
    """Return an environment in which a template can change nothing, and gives the same bytes."""
    environment = ImmutableSandboxedEnvironment(
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        optimized=False,  # which takes longer than it saves
    )
    del environment.globals["lipsum"], environment.filters["random"]
    return environment


_PLAIN = sandbox()  # for the wording, which each format escapes for itself


class Wording:
    """The sentences of wording.j2. A block that the owner's copy lacks comes from ours."""

    def __init__(self, templates: Templates, values: Mapping[str, object]) -> None:
        self._template = load(_PLAIN, templates.path(WORDING))
        self._values = values

    def has_own(self, block: str) -> bool:
        """Whether the block stands in this wording's own file."""
        return block in self._template.blocks

    def paragraphs(self, block: str, **more: object) -> list[str]:
        """Return each paragraph of a block on one line. The block can also use `more`."""
        template = self._template if self.has_own(block) else _packaged_wording()
        text = render(template, {**self._values, **more}, block)
        paragraphs = [each for each in _BLANK_LINE.split(text) if each.strip()]
        try:
            return [one_line(each, len(each)) for each in paragraphs]
        except ValueError as failure:
            raise error(f"block {block} {failure}", Path(template.filename or ""), 1) from None

    def sentence(self, block: str, **more: object) -> str:
        """Return a whole block on one line."""
        return " ".join(self.paragraphs(block, **more))


@cache
def _packaged_wording() -> Template:
    return load(_PLAIN, PACKAGED / TEMPLATES / WORDING)


def load(environment: Environment, path: Path) -> Template:
    """Return the template in a file. It is compiled again only if its text has changed."""
    return _compile(environment, read_text(path), path)


def render(template: Template, values: Mapping[str, object], block: str | None = None) -> str:
    """Run a template, or one block of it. Whatever goes wrong is an error at its line."""
    run: Callable[[Context], Iterator[str]]
    run = template.blocks[block] if block else template.root_render_func
    try:
        return "".join(run(template.new_context(dict(values))))
    except Exception as failure:  # a template can raise whatever Python can
        undefined = re.fullmatch(r"'(\w+)' is undefined", str(failure))
        fix = did_you_mean(undefined[1], values) if undefined else "Mend this line."
        message = f"{str(failure).rstrip('.')}. {fix}"
        raise error(message, Path(template.filename or ""), _line_of(failure, template)) from None


def template_wording(templates: Templates) -> dict[str, str]:
    """Return each block of wording.j2 and a digest of each page template, for a manifest."""
    packaged = PACKAGED / TEMPLATES
    wording = {}
    for path in (packaged / WORDING, templates.path(WORDING)):
        for name, text in _blocks(_without_comments(path)):
            wording[f"{WORDING}: {name}"] = text
    for name in sorted(path.name for path in packaged.glob("*.*.j2")):
        text = _without_comments(templates.path(name))
        wording[name] = hashlib.sha256(text.encode()).hexdigest()
    return wording


def _line_of(failure: Exception, template: Template) -> int:
    """Return the line of the template at which it failed."""
    frames = traceback.extract_tb(failure.__traceback__)
    own = [frame for frame in frames if frame.filename == _CODE_NAME]
    if not own:
        return 1
    return template.get_corresponding_lineno(own[-1].lineno or 1)


@lru_cache(maxsize=16)
def _compile(environment: Environment, source: str, path: Path) -> Template:
    version = _FORMAT.search(source)
    if version and version[1] != "1":
        message = f"format {version[1]} is not one that this torquesheet reads. Upgrade it."
        raise error(message, path, source.count("\n", 0, version.start()) + 1)
    try:
        tree, code = _parsed(environment, source)
    except TemplateSyntaxError as failure:
        message = f"{str(failure.message).rstrip('.')}. Mend the Jinja tag here."
        raise error(message, path, failure.lineno) from None
    except (RecursionError, SyntaxError, MemoryError):
        raise error("is nested too deeply. Flatten it.", path, 1) from None
    if environment is _PLAIN:
        _check_blocks(tree, path)
    template = environment.template_class.from_code(
        environment, code, environment.make_globals(None)
    )
    template.filename = str(path)
    return template


@lru_cache(maxsize=32)
def _parsed(environment: Environment, source: str) -> tuple[nodes.Template, CodeType]:
    """Copies of one text share this work, as a project's templates and the packaged ones do."""
    tree = environment.parse(source)
    return tree, environment.compile(tree, filename=_CODE_NAME)


def _check_blocks(tree: nodes.Template, path: Path) -> None:
    """Refuse wording that would silently go unprinted: an unknown block, or text outside one."""
    known = _BLOCK_START.findall(read_text(PACKAGED / TEMPLATES / WORDING))
    for node in tree.body:
        if isinstance(node, nodes.Output):
            for part in node.nodes:
                _check_outside_a_block(part, path)
        elif not isinstance(node, nodes.Block):
            _check_outside_a_block(node, path)
        elif node.name not in known and node.name not in _RETIRED_BLOCKS:
            message = f"unknown block {node.name!r}. {did_you_mean(node.name, known)}"
            raise error(message, path, node.lineno)


def _check_outside_a_block(node: nodes.Node, path: Path) -> None:
    """Only white space may stand between the blocks."""
    line = node.lineno
    if isinstance(node, nodes.TemplateData):
        if not node.data.strip():
            return
        leading_space = node.data.removesuffix(node.data.lstrip())
        line += leading_space.count("\n")
    name = f" ({node.name})" if isinstance(node, nodes.Name) else ""
    message = f"this{name} stands outside every block, so is never printed. Move it in."
    raise error(message, path, line)


def _without_comments(path: Path) -> str:
    """Return a template's text on one line, with its comments left out."""
    kept = []
    for piece in read_text(path).split("#}"):
        text, comment_start, _ = piece.partition("{#")
        kept.append(text if comment_start else f"{text}#}}")
    return " ".join("".join(kept).removesuffix("#}").split())


def _blocks(source: str) -> Iterator[tuple[str, str]]:
    """Yield the name and the text of each block."""
    for piece in _BLOCK_END.split(source)[:-1]:
        start = _BLOCK_START.search(piece)
        if start:
            yield start[1], piece[start.end() :].strip()
