"""Display names for the keys of the config and the tables, and scenarios in words."""

import re
from collections.abc import Mapping
from typing import Any

from burdenflow.config import Config
from burdenflow.config.policies import Step
from burdenflow.report.edition import Edition
from burdenflow.schema.layouts import ALL

MOST_MEMBERS = 4
SIGNS = {"==": "=", "!=": "≠", ">=": "≥", "<=": "≤"}
TOKEN = re.compile(r""""([^"]*)"|'([^']*)'|[=!<>]=|\b[^\W\d]\w*""")


def capital(text: str) -> str:
    """With a capital first letter, but only where the first word is a plain one: pH and a_b stay as typed."""
    word = re.split(r"[\s,:;-]", text, maxsplit=1)[0]
    return text[0].upper() + text[1:] if word.isalpha() and word.islower() else text


class Namer:
    """The user's name for a key, else the catalogue's, else the key itself."""

    def __init__(self, config: Config, edition: Edition) -> None:
        self.config, self.say, self.numbers = config, edition.say, edition.numbers

    def __call__(self, kind: str, key: str) -> str:
        if name := getattr(self.config.report.names, kind, {}).get(key):
            return name
        spaced = key.replace("_", " ") if re.fullmatch(r"[a-z]{2,}(_[a-z0-9]+)+", key) else key
        name = self.say.texts.get(f"names.{kind}.{key}", spaced)
        # "Deaths attributable to fruit" would say the opposite of what is meant.
        is_lack = kind == "risks" and self._protects(key) and not name.startswith("low ")
        return self.say("common.too_little", risk=name) if is_lack else name

    def _protects(self, risk: str) -> bool:
        return risk in self.config.risks and self.config.risks[risk].direction == "protective"

    def exposure(self, risk: str) -> str:
        """What a risk's exposure measures: fruit, where the risk is too little of it."""
        return self.variable(self.config.risks[risk].exposure[0]) if self._protects(risk) else self("risks", risk)

    def members(self, joint: str) -> str:
        """The risks of a joint set, or how many where they would fill a sentence."""
        risks = self.config.joint[joint].risks
        if len(risks) > MOST_MEMBERS:
            return self.say("common.many_risks", count=len(risks))
        return self.say.series(self("risks", risk) for risk in risks)

    def title(self, kind: str, key: str) -> str:
        return capital(self._without_article(self(kind, key)) if kind == "risks" else self(kind, key))

    def _without_article(self, name: str) -> str:
        first, _, rest = name.partition(" ")
        return rest if rest and first in self.say("grammar.articles").split() else name

    def level(self, variable: str, key: str) -> str:
        own, of_variable = self.config.report.names.levels, f"{variable}.{key}"
        if name := own.get(of_variable) or own.get(key) or self.say.texts.get(f"names.levels.{of_variable}"):
            return name
        return re.sub(r"^(\d+)-(\d+)$", r"\1–\2", self("levels", key))

    def variable(self, key: str) -> str:
        """A variable that is no group often has the key of its risk."""
        known = self.config.report.names.groups.get(key) or self.say.texts.get(f"names.risks.{key}")
        return known or self("groups", key)

    def condition(self, text: str) -> str:
        """A condition of the config, with the reader's words and signs."""

        def word(found: re.Match[str]) -> str:
            if found.lastindex:
                return self("levels", found[found.lastindex])
            known = SIGNS.get(found[0]) or self.say.texts.get(f"grammar.conditions.{found[0]}")
            return known or self._without_article(self.variable(found[0]))

        return TOKEN.sub(word, text)

    def cell(self, row: Mapping[str, Any]) -> str:
        """A row's levels, or '' for the whole population."""
        return ", ".join(self.level(group, row[group]) for group in self.config.groups if row.get(group, ALL) != ALL)

    def outcome(self, row: Mapping[str, Any]) -> str:
        """With its measure where the ratio is for one measure alone, and its levels where it is no margin."""
        variant = self("measures", row["measure"]) if "estimate" in row and row["measure"] != ALL else ""
        details = ", ".join(filter(None, [variant, self.cell(row)]))
        return self("outcomes", row["outcome"]) + (f" ({details})" if details else "")

    def method(self, key: str) -> str:
        if found := re.fullmatch(r"(standard|mixture)_([a-z]+)(_truncated)?", key):
            return self.say(f"names.methods.{found[1]}{found[3] or ''}", family=self("families", found[2]))
        return self("methods", key)

    def amount(self, risk: str, value: float | str, number: str = "") -> str:
        """An exposure with its unit. `number` is the value as already written."""
        spec = self.config.risks[risk]
        unit = spec.unit if len(spec.exposure) == 1 else None
        return f"{number or self.numbers.plain(float(value))}\u00a0{unit or ''}".strip()

    def scenario_in_words(self, risk: str, scenario: str) -> str:
        if risk in self.config.joint:
            package = self.config.joint[risk].scenarios[scenario]
            return "; ".join(
                f"{self._without_article(self('risks', key))}: {self('scenarios', value)}"
                for key, value in package.items()
            )
        return self.say("steps.then").join(
            self._step(risk, step) for step in self.config.risks[risk].scenarios[scenario]
        )

    def _step(self, risk: str, step: Step) -> str:
        say, numbers, variable = self.say, self.numbers, self.config.risks[risk].exposure[0]
        if step.move:
            text = say.series(
                say(
                    "steps.move",
                    share=numbers.plain(move.share, percent=True),
                    origin=say.series(say("page.quoted", text=self.level(variable, level)) for level in move.origins),
                    target=say("page.quoted", text=self.level(variable, move.to)),
                )
                for move in step.move
            )
        elif step.scale is not None:
            text = say(
                f"steps.{'lower' if step.scale <= 1 else 'higher'}", by=numbers.plain(abs(step.scale - 1), 6, True)
            )
        elif step.shift is not None:
            text = say(f"steps.{'lower' if step.shift <= 0 else 'higher'}", by=self.amount(risk, abs(step.shift)))
        elif step.formula:
            text = say("steps.formula", formula=step.formula)
        else:
            text = say(f"steps.{step.change}", value=self.amount(risk, getattr(step, step.change)))
        if step.exposure or self._protects(risk):  # a higher exposure must not read as more of the lack
            text = f"{self._without_article(self.variable(step.exposure or variable))}: {text}"
        if step.share < 1:
            text = say("steps.share", change=text, share=numbers.plain(step.share, percent=True))
        return say("steps.where", change=text, condition=self.condition(step.where)) if step.where else text
