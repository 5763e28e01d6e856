"""Several risks of one outcome, multiplied person by person, with mediation."""

import functools
import graphlib
import itertools
import math
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from burdenflow.core.columns import Columns, Floats, count_of
from burdenflow.core.error_sources import Shift
from burdenflow.core.risk import RelativeRisk, direct_part
from burdenflow.core.sample import PerPerson
from burdenflow.core.scenarios import OBSERVED, Scenario

Package = Mapping[str, Scenario]
"""A scenario for some of the risks. The others stay as observed."""
Shares = Mapping[str, Mapping[str | None, Any]]
"""For each mediated risk, before its own mediators: each mediator's share. None stands for those of other blocks."""

MOST_KEPT = 800_000


@dataclass(frozen=True)
class JointRisk:
    risks: Mapping[str, RelativeRisk]
    mediation: Mapping[tuple[str, str], float]
    """The share of a risk's excess that passes through a mediator. It counts only where both are in `risks`."""
    prepared: tuple[Columns, Mapping[str, PerPerson]] = field(default=({}, {}), repr=False, compare=False)
    """The people that `prepared_for` was given, and each risk's observed ratios for them."""

    @property
    def directions(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for risk in self.risks.values() for name in risk.directions))

    def subset(self, names: Collection[str]) -> "JointRisk":
        return replace(self, risks={name: risk for name, risk in self.risks.items() if name in names})

    def prepared_for(self, people: Columns) -> "JointRisk":
        """The same set, whose subsets compute each risk's ratios for these people only once between them."""
        ratios = {name: _observed(risk, people, MOST_KEPT) for name, risk in self.risks.items()}
        return replace(self, prepared=(people, ratios))

    def under(self, package: Package, people: Columns) -> PerPerson:
        """Each person's joint relative risk Π RR, (people,), averaged over whether each scenario reaches them.

        The scenarios reach their shares of people independently.
        """
        if all(package.get(name, OBSERVED).removes for name in self.risks):
            return lambda shift: np.ones(count_of(people))
        known = self.prepared[1] if people is self.prepared[0] else {}
        observed = {name: known.get(name) or _observed(risk, people) for name, risk in self.risks.items()}
        options = [
            [(p, _remembered(risk, ratios)) for p, ratios in risk.branches(package[name], people)]
            if name in package
            else [(1.0, observed[name])]
            for name, risk in self.risks.items()
        ]
        shares = self._mediated_shares(people)
        settings = {name for risk in self.risks.values() for name in risk.settings}

        def expected(shift: Shift) -> Floats:
            if not settings.isdisjoint(shift):
                moved = JointRisk({name: risk.at(shift) for name, risk in self.risks.items()}, self.mediation)
                rest = {name: step for name, step in shift.items() if name not in settings}
                return moved.under({name: scenario.at(shift) for name, scenario in package.items()}, people)(rest)
            before = {name: ratios(shift) for name, ratios in observed.items()} if package and shares else {}
            total = np.zeros(count_of(people))
            for branch in itertools.product(*options):
                after = {name: ratios(shift) for name, (_, ratios) in zip(self.risks, branch, strict=True)}
                total += math.prod(p for p, _ in branch) * _product(before, after, package, shares)
            return total

        return expected

    def _mediated_shares(self, people: Columns) -> Shares:
        """Each risk's mediated shares, by person: a mediator that does not apply to somebody mediates nothing there."""
        shares: dict[str, dict[str | None, Any]] = {
            name: {None: risk.share_elsewhere(people)} for name, risk in self.risks.items() if risk.mediated_elsewhere
        }
        for (name, mediator), share in self.mediation.items():
            if share and {name, mediator} <= set(self.risks):
                where = self.risks[mediator].where
                shares.setdefault(name, {})[mediator] = share * (where(people) if where else 1)
        causes = {name: [risk for risk, own in shares.items() if name in own] for name in self.risks}
        return {name: shares[name] for name in graphlib.TopologicalSorter(causes).static_order() if name in shares}


def _product(before: Mapping[str, Floats], after: dict[str, Floats], package: Package, shares: Shares) -> Floats:
    """The product of the ratios, with each mediated risk as its direct part."""
    for name, mediators in shares.items():
        mediated = sum(mediators.values())
        direct = direct_part(after[name], mediated)
        # What the scenario does to the indirect part, RR / direct, it does to the mediators.
        for mediator, share in mediators.items() if package else []:
            if mediator and not package.get(mediator, OBSERVED).removes:
                change = (after[name] / direct) / (before[name] / direct_part(before[name], mediated))
                moved = after[mediator] * change ** (share / np.where(mediated > 0, mediated, 1))
                after[mediator] = np.maximum(moved, np.minimum(after[mediator], 1))
        after[name] = direct
    return functools.reduce(np.multiply, after.values())


def _observed(risk: RelativeRisk, people: Columns, most_kept: int = 0) -> PerPerson:
    return _remembered(risk, risk.branches(OBSERVED, people)[0][1], most_kept)


def _remembered(risk: RelativeRisk, ratios: PerPerson, most_kept: int = 0) -> PerPerson:
    """Cache a risk's unshifted ratios, since most shifts move the parameters of another risk in the set.

    Shifted ratios are cached too, up to `most_kept` numbers.
    """
    unshifted, own = ratios({}), set(risk.directions)
    shifted = functools.lru_cache(most_kept // max(len(unshifted), 1))(lambda steps: ratios(dict(steps)))
    return lambda shift: unshifted if own.isdisjoint(shift) else shifted(tuple(shift.items()))


def shapley_weights(players: Sequence[str]) -> Iterator[tuple[tuple[str, ...], dict[str, float]]]:
    """Each non-empty subset S, with the weight of its value in each player's Shapley share.

    With n players and s = |S|, that is 1 / (s · C(n, s)) for a member, and −1 / ((n − s) · C(n, s)) for the others.
    """
    count = len(players)
    for size in range(1, count + 1):
        inside = 1 / (size * math.comb(count, size))
        outside = -1 / ((count - size) * math.comb(count, size)) if size < count else 0
        for subset in itertools.combinations(players, size):
            yield subset, {player: inside if player in subset else outside for player in players}
