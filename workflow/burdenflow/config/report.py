"""The report's title page, voice and looks."""

import re
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from burdenflow.config.base import Name, Section, shorthand
from burdenflow.config.files import File

LANGUAGES = ("en", "es")


def _colour(value: object) -> str:
    if not (digits := re.fullmatch(r"#?([0-9a-f]{6}|[0-9a-f]{3})", str(value).lower())):
        raise ValueError('write a colour as six hexadecimal digits in quotes, such as "#14507a".')
    return "#" + "".join(digit * (6 // len(digits[1])) for digit in digits[1])


def _language(text: str) -> str:
    if not (tag := re.fullmatch(r"([a-z]{2,3})(?:[-_]([a-z]{2}|[0-9]{3}))?", text.lower())):
        raise ValueError("write a language code such as en or es. A country after it, as in es-MX, sets its numbers.")
    return f"{tag[1]}-{tag[2].upper()}" if tag[2] else tag[1]


def _gather_item(number: str) -> str:
    if number not in map(str, range(1, 19)):
        raise ValueError("the checklist's items are numbered 1 to 18.")
    return number


Colour = Annotated[str, BeforeValidator(_colour)]


class MarkdownSpec(Section):
    text: str | None = None
    """The Markdown itself."""
    file: File | None = None
    """A UTF-8 file that holds it."""

    @model_validator(mode="after")
    def _text_or_file(self) -> Self:
        self.one_of("text", "file")
        if self.text and re.fullmatch(r"\S+\.(md|txt)", self.text):
            raise ValueError(f"this would print the file's name. To print its content, write {{file: {self.text}}}.")
        return self


Markdown = Annotated[MarkdownSpec, shorthand("text")]


class Names(Section):
    risks: dict[Name, Name] = {}
    """For risks and joint sets."""
    analyses: dict[Name, Name] = {}
    """For contingency analyses."""
    outcomes: dict[Name, Name] = {}
    """For outcomes."""
    scenarios: dict[Name, Name] = {}
    """For scenarios and packages."""
    groups: dict[Name, Name] = {}
    """For groups and other variables."""
    levels: dict[Name, Name] = {}
    """For the levels of groups and exposures. `sex.1` names the level 1 of sex alone."""
    measures: dict[Name, Name] = {}
    """For measures of burden, in the plural."""
    samples: dict[Name, Name] = {}
    """For the samples of a year that has several."""


class Colours(Section):
    primary: Colour = "#14507a"
    """The cover, the headings and a figure's first series."""
    series: Annotated[list[Colour], Field(min_length=3)] = ["#d9820b", "#4a9fd4", "#2f7d5f", "#8c4a7e", "#777777"]
    """A figure's further series."""


class Report(Section):
    title: Name = "Burden of disease"
    """The title on the cover."""
    subtitle: str | None = None
    """A line under the title, such as the place and the population."""
    institute: str | None = None
    """Who publishes the report."""
    logo: File | None = None
    """A PNG, JPEG or SVG file for the cover."""
    edition: str | None = None
    """Such as "2025 edition". The report prints no date of its own."""
    language: Annotated[str, AfterValidator(_language)] = "en"
    """`en`, `es`, or another with a `catalogue`. A country after it, as in `es-MX`, sets the number format."""
    catalogue: File | None = None
    """A YAML file of texts: another language, or your own wording of some."""
    paper: Annotated[Literal["A4", "Letter"], BeforeValidator(lambda size: str(size).capitalize())] = "A4"
    """The PDF's page size."""
    names: Names = Names()
    """Display names, written as in the middle of a sentence."""
    foreword: Markdown | None = None
    """Markdown, or `{file: ...}`."""
    funding: Markdown | None = None
    """Who paid for the work, in the same form."""
    commentary: dict[Name, Markdown] = {}
    """Your own text at the head of a chapter, in the same form. A risk's chapter goes by the risk's key."""
    gather: dict[Annotated[str, AfterValidator(_gather_item)], Name] = {}
    """Your answer to an item of the GATHER checklist, by its number. The item then counts as reported."""
    colours: Annotated[Colours, shorthand("primary")] = Colours()
    """The colours of the pages and figures."""
    templates: dict[Name, File] = {}
    """A file of yours in place of a template, such as {cover.html: design/cover.html}."""

    @model_validator(mode="after")
    def _language_has_texts(self) -> Self:
        if self.language.partition("-")[0] not in LANGUAGES and not self.catalogue:
            choices = " or ".join(LANGUAGES)
            raise ValueError(f"there are no texts for the language '{self.language}'. Use {choices}, or add catalogue.")
        return self
