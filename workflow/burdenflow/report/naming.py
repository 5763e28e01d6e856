"""Display names for the keys of the config and the tables, and scenarios in words."""

import re
from collections.abc import Mapping
from typing import Any

from burdenflow.config import Config
from burdenflow.config.policies import Step
from burdenflow.report.edition import Edition
from burdenflow.schema.layouts import ALL

MOST_MEMBERS = 4
SEXES = {"female": "female", "women": "female", "male": "male", "men": "male"}
PLACES = re.compile(r"(area|region|state|province|district|county|country|municipality|estado|entidad)($|_)")
ADULT = 15
CASES = {"cases", "incidence", "prevalence"}  # the measures that count cases of a disease
ANSWER = re.compile(r"yes|no|true|false|\d+", re.IGNORECASE)
ONE_LEVEL = re.compile(r"""(\w+) *== *["'](\w+)["']""")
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
        if kind == "risks" and key in self.config.joint and key == "combined" and not self._holds_all(key):
            return self.say("common.together", risks=self.members(key))
        spaced = key.replace("_", " ") if re.fullmatch(r"[a-z]{2,}(_[a-z0-9]+)+", key) else key
        name = self.say.texts.get(f"names.{kind}.{key}", spaced)
        if kind == "risks" and key in self.config.joint and f"names.risks.{key}" not in self.say.texts:
            return self.say("common.joint_set", name=spaced)
        # "Deaths attributable to fruit" would say the opposite of what is meant.
        is_lack = kind == "risks" and self._protects(key) and not name.startswith("low ")
        return self.say("common.too_little", risk=name) if is_lack else name

    def _holds_all(self, joint: str) -> bool:
        return set(self.config.joint[joint].risks) >= set(self.config.risks)

    def _protects(self, risk: str) -> bool:
        return risk in self.config.risks and self.config.risks[risk].direction == "protective"

    def exposure(self, risk: str) -> str:
        """What a risk's exposure measures: fruit, where the risk is too little of it."""
        variables = self.config.risks[risk].exposure
        return self.variable(variables[0]) if variables and self._protects(risk) else self("risks", risk)

    def category(self, risk: str, level: str) -> str:
        """A level of a risk's exposure, or a part of its split. A bare answer, such as "yes", gets its question."""
        variable = next(iter(self.config.risks[risk].exposure), risk)
        if ANSWER.fullmatch(level) and not self._own_level(variable, level):
            return self._answer(variable, level)
        return self.level(variable, level)

    def _answer(self, variable: str, level: str) -> str:
        """A level after its variable, unless it has a name that stands alone."""
        if f"names.levels.{variable}.{level}" in self.say.texts:
            return self.level(variable, level)
        return f"{self.without_article(self.variable(variable))}: {self.level(variable, level)}"

    def measure_words(self, measure: str) -> dict[str, str]:
        """A measure, and the word that ties it to an outcome: deaths from stroke, but cases of stroke."""
        name = self.say("common.cases") if measure == "cases" else self("measures", measure)
        return {"measure": name, "of": self.say("grammar.of" if measure in CASES else "grammar.from")}

    def number(self, count: int) -> str:
        """In words, if it is small and the catalogue has them."""
        words = [] if "grammar.numbers" in self.say.untranslated else self.say("grammar.numbers").split()
        return dict(enumerate(words, 2)).get(count) or self.numbers.fixed(count)

    def members(self, joint: str) -> str:
        """The risks of a joint set, or how many where they would fill a sentence."""
        risks = self.config.joint[joint].risks
        if len(risks) > MOST_MEMBERS:
            return self.say("common.many_risks", count=self.number(len(risks)))
        return self.say.series(self("risks", risk) for risk in risks)

    def title(self, kind: str, key: str) -> str:
        return capital(self.without_article(self(kind, key)) if kind == "risks" else self(kind, key))

    def without_article(self, name: str) -> str:
        first, _, rest = name.partition(" ")
        return rest if rest and first in self.say("grammar.articles").split() else name

    def _own_level(self, variable: str, key: str) -> str | None:
        own = self.config.report.names.levels
        return own.get(f"{variable}.{key}") or own.get(key)

    def level(self, variable: str, key: str) -> str:
        if name := self._own_level(variable, key) or self.say.texts.get(f"names.levels.{variable}.{key}"):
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
            return known or self.without_article(self.variable(found[0]))

        return TOKEN.sub(word, text)

    def applies_to(self, text: str) -> list[str]:
        """Each limit on whom a relative risk is for."""
        limits = []
        for part in text.split("; ") if text != ALL else []:
            if (equal := ONE_LEVEL.fullmatch(part)) and equal[1] in self.config.groups:
                part = f"{equal[1]} {equal[2]}"  # as a row of a table says it
            group, _, levels = part.partition(" ")
            is_group = group in self.config.groups and not re.search(r"[=<>]|\bin\b", levels)
            if is_group and levels.lower() in SEXES:
                limits.append(self.level(group, levels))
            elif not is_group and group != "not" and re.fullmatch(r"\w+ [\w+-]+", part):  # a level of another variable
                limits.append(self._answer(group, levels))
            else:
                limits.append(
                    f"{self('groups', group)} {self.level(group, levels)}" if is_group else self.condition(part)
                )
        return limits

    def cell(self, row: Mapping[str, Any]) -> str:
        """A row's levels, or '' for the whole population."""
        return ", ".join(self.level(group, row[group]) for group in self.config.groups if row.get(group, ALL) != ALL)

    @property
    def area(self) -> str | None:
        """The group whose levels are places: the config's, or else one whose name says so."""
        if self.config.areas:
            return self.config.areas.group
        return next((group for group in self.config.groups if PLACES.match(group.lower())), None)

    def people(self, row: Mapping[str, Any]) -> str:
        """A row's levels as one would say them: men aged 65 and over."""
        say, age = self.say, self.config.age_group
        if "people.everyone" in say.untranslated:
            return self.cell(row)
        levels = {group: row[group] for group in self.config.groups if row.get(group, ALL) != ALL}
        words = say("people.everyone")
        if sex := next((group for group, level in levels.items() if level.lower() in SEXES), None):
            breaks = self.config.groups[age].breaks if age else []
            ages = "adults" if breaks and breaks[0] >= ADULT else "any_age"
            level = levels.pop(sex)
            words = self._own_level(sex, level) or say(f"people.{ages}.{SEXES[level.lower()]}")
        if (
            age
            and not self._own_level(age, levels.get(age, ""))
            and (band := re.fullmatch(r"(\d+)(?:-(\d+)|(\+))?", levels.get(age, "")))
        ):
            del levels[age]
            key = "aged_between" if band[2] else "aged_over" if band[3] else "aged"
            words = say(f"people.{key}", people=words, low=band[1], high=band[2])
        for group, level in levels.items():
            key = "in_place" if group == self.area and not level.isdigit() else "in_group"
            if key == "in_group" and self._own_level(group, level) and "people.in_named_group" not in say.untranslated:
                key = "in_named_group"  # such a name, as "most deprived", is seldom a value of its group
            words = say(f"people.{key}", people=words, group=self("groups", group), level=self.level(group, level))
        return words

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
                f"{self.without_article(self('risks', key))}: {self('scenarios', value)}"
                for key, value in package.items()
            )
        return self.say("steps.then").join(
            self._step(risk, step) for step in self.config.risks[risk].scenarios[scenario]
        )

    def _step(self, risk: str, step: Step) -> str:
        say, numbers, variable = self.say, self.numbers, next(iter(self.config.risks[risk].exposure), risk)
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
            text = f"{self.without_article(self.variable(step.exposure or variable))}: {text}"
        if step.share < 1:
            text = say("steps.share", change=text, share=numbers.plain(step.share, percent=True))
        return say("steps.where", change=text, condition=self.condition(step.where)) if step.where else text
