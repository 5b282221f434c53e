"""Runs the owner's Jinja templates in the sandbox, and points at the line when one breaks."""

import hashlib
import re
import traceback
from collections.abc import Callable, Iterator, Mapping
from functools import lru_cache
from pathlib import Path

from jinja2 import Environment, StrictUndefined, Template, TemplateSyntaxError, nodes
from jinja2.runtime import Context
from jinja2.sandbox import ImmutableSandboxedEnvironment

from generator.errors import did_you_mean, error
from generator.files.project import PACKAGED, TEMPLATES, Templates
from generator.readers.text import one_line, read_text

WORDING = "wording.j2"
_BLOCK = re.compile(r"\{%[-+]? *block (\w+).*?%\}(.*?)\{%[-+]? *endblock")


def sandbox() -> Environment:
    environment = ImmutableSandboxedEnvironment(
        undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True, keep_trailing_newline=True
    )
    del environment.globals["lipsum"], environment.filters["random"]  # same inputs, same bytes
    return environment


_PLAIN = sandbox()


def load(environment: Environment, path: Path) -> Template:
    return _compile(environment, read_text(path), path)


def render(template: Template, values: Mapping[str, object], block: str | None = None) -> str:
    run: Callable[[Context], Iterator[str]]
    run = template.blocks[block] if block else template.root_render_func
    try:
        return "".join(run(template.new_context(dict(values))))
    except Exception as failure:  # a template can raise whatever Python can
        frames = traceback.extract_tb(failure.__traceback__)
        lines = [frame.lineno or 1 for frame in frames if frame.filename == template.filename]
        line = template.get_corresponding_lineno(lines[-1]) if lines else 1
        name = re.fullmatch(r"'(\w+)' is undefined", str(failure))
        fix = did_you_mean(name[1], values) if name else "Mend this line."
        raise error(
            f"{str(failure).rstrip('.')}. {fix}", Path(template.filename or ""), line
        ) from None


@lru_cache(maxsize=16)
def _compile(environment: Environment, source: str, path: Path) -> Template:
    version = re.search(r"\{#-?\s*format\s*=\s*(\S+?)\s*-?#\}", source)
    if version and version[1] != "1":
        message = f"format {version[1]} is not one that this torquesheet reads. Upgrade it."
        raise error(message, path, source.count("\n", 0, version.start()) + 1)
    try:
        tree = environment.parse(source)
        if environment is _PLAIN:
            _check_blocks(tree, path)
        code = environment.compile(tree, filename=str(path))
    except TemplateSyntaxError as failure:
        message = f"{str(failure.message).rstrip('.')}. Mend the Jinja tag here."
        raise error(message, path, failure.lineno) from None
    except (RecursionError, SyntaxError, MemoryError):
        raise error("is nested too deeply. Flatten it.", path, 1) from None
    return environment.template_class.from_code(environment, code, environment.make_globals(None))


def _check_blocks(tree: nodes.Template, path: Path) -> None:
    """Wording that would silently go unprinted is a mistake."""
    known = re.findall(r"\{% block (\w+)", read_text(PACKAGED / TEMPLATES / WORDING))
    for node in tree.body:
        if isinstance(node, nodes.Block):
            if node.name not in known:
                message = f"unknown block {node.name!r}. {did_you_mean(node.name, known)}"
                raise error(message, path, node.lineno)
            continue
        for part in node.nodes if isinstance(node, nodes.Output) else [node]:
            text = part.data if isinstance(part, nodes.TemplateData) else "a tag"
            if text.strip():
                line = part.lineno + text[: -len(text.lstrip())].count("\n")
                name = f" ({part.name})" if isinstance(part, nodes.Name) else ""
                message = f"this{name} stands outside every block, so is never printed. Move it in."
                raise error(message, path, line)


class Wording:
    """The sentences of wording.j2. A block that the owner's copy lacks comes from ours."""

    def __init__(self, templates: Templates, values: Mapping[str, object]) -> None:
        self._template = load(_PLAIN, templates.path(WORDING))
        self._values = values

    def paragraphs(self, block: str, **more: object) -> list[str]:
        template = self._template
        if block not in template.blocks:
            template = load(_PLAIN, PACKAGED / TEMPLATES / WORDING)
        text = render(template, {**self._values, **more}, block)
        try:
            return [
                one_line(each, len(each)) for each in re.split(r"\n\s*\n", text) if each.strip()
            ]
        except ValueError as failure:
            raise error(f"block {block} {failure}", Path(template.filename or ""), 1) from None

    def sentence(self, block: str, **more: object) -> str:
        return " ".join(self.paragraphs(block, **more))


def template_wording(templates: Templates) -> dict[str, str]:
    """Each block of wording.j2 and a digest of each page template, less comments and spacing."""

    def text_of(path: Path) -> str:
        return " ".join(re.sub(r"\{#.*?#\}", "", read_text(path), flags=re.S).split())

    standard = PACKAGED / TEMPLATES
    blocks = {
        f"{WORDING}: {name}": text.strip()
        for path in (standard / WORDING, templates.path(WORDING))
        for name, text in _BLOCK.findall(text_of(path))
    }
    pages = sorted(path.name for path in standard.glob("*.*.j2"))
    texts = {name: text_of(templates.path(name)).encode() for name in pages}
    return blocks | {name: hashlib.sha256(text).hexdigest() for name, text in texts.items()}
