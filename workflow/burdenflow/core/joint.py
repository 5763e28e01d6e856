"""Several risks of one outcome, multiplied person by person, with mediation."""

import graphlib
import itertools
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from burdenflow.core.columns import Columns, Floats, count_of
from burdenflow.core.error_sources import Shift
from burdenflow.core.risk import RelativeRisk
from burdenflow.core.sample import PerPerson
from burdenflow.core.scenarios import OBSERVED, Scenario

Package = Mapping[str, Scenario]
"""A scenario for some of the risks. The others stay as observed."""


@dataclass(frozen=True)
class JointRisk:
    risks: Mapping[str, RelativeRisk]
    mediation: Mapping[tuple[str, str], float]
    """The share of a risk's excess that passes through a mediator. It counts only where both are in `risks`."""

    @property
    def directions(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for risk in self.risks.values() for name in risk.directions))

    def subset(self, names: Collection[str]) -> "JointRisk":
        return JointRisk({name: risk for name, risk in self.risks.items() if name in names}, self.mediation)

    def under(self, package: Package, people: Columns) -> PerPerson:
        """Each person's expected ratio. The scenarios reach their shares of people independently."""
        scenarios = {name: package.get(name, OBSERVED) for name in self.risks}
        if all(scenario.removes for scenario in scenarios.values()):
            return lambda shift: np.ones(count_of(people))
        observed = {name: _remembered(self.risks[name], self.risks[name].under(OBSERVED, people)) for name in scenarios}
        options = [
            [(p, _remembered(risk, ratios)) for p, ratios in risk.branches(scenarios[name], people)]
            if name in package
            else [(1.0, observed[name])]
            for name, risk in self.risks.items()
        ]

        links = {
            (risk, mediator): share * (1 if (where := self.risks[mediator].where) is None else where(people))
            for (risk, mediator), share in self.mediation.items()
            if share and {risk, mediator} <= set(self.risks)
        }

        def expected(shift: Shift) -> Floats:
            before = {name: ratios(shift) for name, ratios in observed.items()}
            total = np.zeros(count_of(people))
            for branch in itertools.product(*options):
                after = {name: ratios(shift) for name, (_, ratios) in zip(self.risks, branch, strict=True)}
                total += math.prod(p for p, _ in branch) * self._product(before, after, package, links)
            return total

        return expected

    def _product(
        self,
        before: dict[str, Floats],
        after: dict[str, Floats],
        package: Package,
        links: Mapping[tuple[str, str], Any],
    ) -> Floats:
        """`links` are the shares by person: a mediator that does not apply to somebody mediates nothing for them."""
        causes = {name: [risk for risk, mediator in links if mediator == name] for name in self.risks}
        product: Floats = np.ones(1)
        for name in graphlib.TopologicalSorter(causes).static_order():
            mediators = {mediator: share for (risk, mediator), share in links.items() if risk == name}
            mediated = sum(mediators.values())
            direct = _direct(after[name], mediated) if mediators else after[name]
            product = product * direct
            if mediators and package:
                # What the scenario does to the indirect part, RR / direct, it does to the mediators.
                change = (after[name] / direct) / (before[name] / _direct(before[name], mediated))
                for mediator, share in mediators.items():
                    if not package.get(mediator, OBSERVED).removes:
                        moved = after[mediator] * change ** (share / np.where(mediated > 0, mediated, 1))
                        after[mediator] = np.maximum(moved, np.minimum(after[mediator], 1))
        return product


def _direct(ratio: Floats, mediated: Any) -> Floats:
    return 1 + (ratio - 1) * (1 - mediated)


def _remembered(risk: RelativeRisk, ratios: PerPerson) -> PerPerson:
    """Most shifts belong to another risk of the set, and leave this one as it is."""
    unshifted, own = ratios({}), set(risk.directions)
    return lambda shift: unshifted if own.isdisjoint(shift) else ratios(shift)


def shapley_weights(players: Sequence[str]) -> Iterator[tuple[tuple[str, ...], dict[str, float]]]:
    """Each non-empty subset, with the weight of its value in each player's Shapley share."""
    count = len(players)
    for size in range(1, count + 1):
        inside = 1 / (size * math.comb(count, size))
        outside = -1 / ((count - size) * math.comb(count, size)) if size < count else 0
        for subset in itertools.combinations(players, size):
            yield subset, {player: inside if player in subset else outside for player in players}
