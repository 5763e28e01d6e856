"""Every text of the report, by key and language. Free of heavy imports, so that the command line can use it."""

import functools
import re
from collections.abc import Iterable, Iterator
from pathlib import Path
from typing import Any

import yaml

from burdenflow.config.report import LANGUAGES, Report
from burdenflow.config.yaml_text import read_yaml
from burdenflow.errors import InputError, Problems, located, suggestion

FOLDER = Path(__file__).parent / "catalogues"
PLACEHOLDER = re.compile(r"\{([a-z_]+)\}")
SEAM = re.compile(rf"(\w+ )?{PLACEHOLDER.pattern}")


class Catalogue:
    """Call it with a key, and a value for each placeholder."""

    def __init__(self, settings: Report) -> None:
        language = settings.language.partition("-")[0]
        own = _own_texts(Path(settings.catalogue.path)) if settings.catalogue else {}
        self.retired = [key for key in own if key in retired_keys()]
        own = {key: text for key, text in own.items() if key not in self.retired}
        self.texts = bundled(language if language in LANGUAGES else "en") | own
        self.untranslated = [] if language in LANGUAGES else [key for key in self.texts if key not in own]
        rules = [rule.partition("=")[::2] for rule in self.texts["grammar.contractions"].split(";") if "=" in rule]
        self._contractions = [[f"{side.strip()} ".removesuffix("* ") for side in rule] for rule in rules]

    def __call__(self, key: str, /, **values: object) -> str:
        # One pass and no str.format, so that braces in a value stay as typed.
        return SEAM.sub(lambda found: self._joined(found[1] or "", str(values[found[2]])), self.texts[key])

    def _joined(self, word: str, value: str) -> str:
        """A value after the word before it: "a" and "el tabaco" give "al tabaco"."""
        for apart, together in self._contractions if word else []:
            if (word + value).startswith(apart):
                return together + (word + value).removeprefix(apart)
        return word + value

    @property
    def warning(self) -> str:
        """What the author of a catalogue should know about it, or ''."""
        if not self.retired:
            return ""
        keys = ", ".join(self.retired)
        return (
            f"report.catalogue: the report no longer uses these texts, and ignores them: {keys}. You can delete them."
        )

    def flag(self, flag: str) -> str:
        return f"{self(f'flags.{flag}.label')}: {self(f'flags.{flag}.text')}"

    def series(self, items: Iterable[str]) -> str:
        """A, b and c."""
        *first, last = list(items) or [""]
        return self("page.and", first=", ".join(first), last=last) if first else last


def explain_flag(flag: str) -> str:
    """A flag's label and meaning, in English."""
    return Catalogue(Report()).flag(flag)


@functools.cache
def bundled(language: str) -> dict[str, str]:
    loader = getattr(yaml, "CBaseLoader", yaml.BaseLoader)
    files = [FOLDER / f"{language}{part}.yaml" for part in ("", ".dictionary")]
    return {key: text for file in files for key, text in _flat(yaml.load(file.read_bytes(), loader))}


@functools.cache
def retired_keys() -> frozenset[str]:
    """The keys of texts that the report no longer prints. A user's catalogue may still hold them."""
    lines = (FOLDER / "retired.txt").read_text(encoding="utf-8").splitlines()
    return frozenset(line for line in lines if line and not line.startswith("#"))


def _flat(tree: Any, path: str = "") -> Iterator[tuple[str, str]]:
    if isinstance(tree, dict):
        for key, branch in tree.items():
            yield from _flat(branch, f"{path}.{key}" if path else str(key))
    elif isinstance(tree, str) and path:
        yield path, tree
    else:
        raise InputError(f"{path or 'the top level'}: expected keys with texts. Quote a text that starts with {{ or [.")


def _own_texts(path: Path) -> dict[str, str]:
    english, problems = bundled("en"), Problems()
    with located(f"report.catalogue: {path}"):
        texts = dict(_flat(read_yaml(path)))
        for key, text in texts.items():
            if key in retired_keys():
                continue
            if key not in english:
                problems.add(f"{key}: no text has this key. {suggestion(key, english)}")
                continue
            known = PLACEHOLDER.findall(english[key])
            for name in PLACEHOLDER.findall(text):
                if name not in known:
                    problems.add(f"{key}: this text has no placeholder {{{name}}}. {suggestion(name, known)}")
        problems.raise_any()
    return texts
