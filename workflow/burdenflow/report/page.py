"""A document as one self-contained HTML page, for the screen or for printing."""

import base64
import hashlib
import re
from collections.abc import Mapping
from pathlib import Path
from typing import Literal

import jinja2
from jinja2.sandbox import ImmutableSandboxedEnvironment
from markupsafe import Markup

from burdenflow.config.report import Report
from burdenflow.errors import InputError, suggestion
from burdenflow.report.blocks import Document
from burdenflow.report.fonts import font_rules
from burdenflow.report.user_files import data_address, logo_address, read_text, render_markdown

TEMPLATES = Path(__file__).parent / "templates"
FONTS_GO_HERE = "/* fonts */"
INTERVAL = re.compile(r"\([−+]?\d[^ ()]* [^ ()]{1,4} [−+]?\d[^ ()]*\)")


def render_page(document: Document, drawings: Mapping[str, str], medium: Literal["screen", "print"]) -> str:
    """`drawings` holds the SVG of each figure, by its stem."""
    edition, settings = document.edition, document.edition.settings
    script = "\n".join((TEMPLATES / name).read_text(encoding="utf-8") for name in ("report.js", "view.js"))
    try:
        page = (
            template_environment(settings)
            .get_template("page.html")
            .render(
                chapters=[chapter for chapter in document.chapters if medium == "screen" or chapter.part != "screen"],
                drawings=drawings,
                edition=edition,
                fingerprint=document.fingerprint,
                logo=settings.logo and logo_address(settings.logo),
                medium=medium,
                report=settings,
                say=edition.say,
                script=Markup(script),
                script_hash=base64.b64encode(hashlib.sha256(script.encode()).digest()).decode(),
            )
        )
    except (jinja2.TemplateError, ArithmeticError, LookupError, RecursionError, TypeError) as error:
        if not settings.templates:
            raise
        paths = ", ".join(file.path for file in settings.templates.values())
        cause = f"{type(error).__name__}: {error}"
        raise InputError(
            f"report.templates: {paths}: {cause}. Compare it with the template that it replaces."
        ) from None
    return page.replace(FONTS_GO_HERE, font_rules(page + "".join(drawings.values())), 1)


def template_environment(settings: Report) -> jinja2.Environment:
    """The user's templates come before ours, which they can reach as `default/NAME`. None can read a file."""
    ours = {
        path.name: path.read_text(encoding="utf-8") for path in sorted(TEMPLATES.glob("*.*")) if path.suffix != ".js"
    }
    theirs = {name: read_text(file) for name, file in settings.templates.items()}
    environment = ImmutableSandboxedEnvironment(
        loader=jinja2.DictLoader(ours | {f"default/{name}": text for name, text in ours.items()} | theirs),
        autoescape=True,
        undefined=jinja2.StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters.update(markdown=render_markdown, inline_svg=_inline_svg, svg_address=_svg_address)
    environment.filters.update(breakable=_breakable, whole_intervals=_whole_intervals)
    for name, file in settings.templates.items():
        if name not in ours:
            raise InputError(f"report.templates.{name}: there is no such template. {suggestion(name, ours)}")
        try:
            environment.get_template(name)
        except jinja2.TemplateSyntaxError as error:
            raise InputError(f"{file.path}, line {error.lineno}: {error.message}") from None
    return environment


def _breakable(text: object) -> Markup:
    """Only a very long word may break anywhere: that is slow to lay out, and would let short ones break too."""
    return Markup('<span class="unbroken">{}</span>' if re.search(r"\S{28}", str(text)) else "{}").format(text)


def _whole_intervals(text: str) -> str:
    """No line ends inside an interval."""
    return INTERVAL.sub(lambda found: found[0].replace(" ", "\u00a0"), text)


def _inline_svg(svg: str) -> Markup:
    """Without the ids that every matplotlib figure repeats. Its text is already escaped."""
    return Markup(re.sub(r'<g id="[^"]*"', "<g", svg).replace("<svg ", '<svg aria-hidden="true" ', 1))


def _svg_address(svg: str) -> str:
    return data_address("image/svg+xml", svg.encode())
