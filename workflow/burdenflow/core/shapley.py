"""Each risk's Shapley share of a joint PAF, exact for any number of independent blocks (Owen 1972).

Let each risk be present with probability t. A risk's share is then the integral, from 0 to 1, of how fast the expected
PAF grows with that risk's own probability. The expectation factorises over independent blocks, so only each block's own
subsets are listed. The integrand is a polynomial in t, which Gauss-Legendre integrates exactly.
"""

import functools
import itertools
import operator
from collections.abc import Callable, Collection, Iterator, Sequence

import numpy as np
from scipy import sparse

from burdenflow.core.columns import Floats
from burdenflow.core.uncertain import Uncertain, selection

Remaining = Callable[[int, tuple[str, ...], frozenset[str]], Uncertain]
"""1 − PAF of some risks of one block, by domain: from the block's place, those risks, and the mediators present."""


def shapley_shares(
    blocks: Sequence[Sequence[str]], mediators: Collection[str], remaining: Remaining, domains: int
) -> dict[str, Uncertain]:
    """`mediators` are the risks whose presence changes a ratio in another block. Given them, blocks are independent."""
    nodes, weights = np.polynomial.legendre.leggauss((sum(map(len, blocks)) + 1) // 2)
    t, weights = (nodes + 1) / 2, weights / 2
    # A single block has no other to be multiplied with, so its polynomials are integrated at once.
    early, late = (weights[None, :], np.ones(1)) if len(blocks) == 1 else (np.eye(len(t)), weights)
    integrate = sparse.kron(late[None, :], sparse.eye_array(domains), "csr")
    shares = {risk: Uncertain(np.zeros(domains)) for block in blocks for risk in block}
    for present in map(frozenset, _subsets(sorted(mediators))):
        moments = [
            _expectations(block, mediators, present, functools.partial(remaining, place), t, early, domains)
            for place, block in enumerate(blocks)
        ]
        for (_, slopes), others in zip(moments, _all_but_each([mean for mean, _ in moments]), strict=True):
            for risk, slope in slopes.items():
                shares[risk] = shares[risk] - (slope if others is None else slope * others).summed(integrate)
    return shares


def _subsets(items: Sequence[str]) -> Iterator[tuple[str, ...]]:
    return itertools.chain.from_iterable(itertools.combinations(items, size) for size in range(len(items) + 1))


def _expectations(
    block: Sequence[str],
    mediators: Collection[str],
    present: frozenset[str],
    remaining: Callable[[tuple[str, ...], frozenset[str]], Uncertain],
    t: Floats,
    early: Floats,
    domains: int,
) -> tuple[Uncertain, dict[str, Uncertain]]:
    """Σ over subsets S of t^|S| · (1 − t)^(k − |S|) · remaining(S), and its slope in each risk's own t.

    Each holds the domains once for each row of `early`, which weights the nodes t.
    """
    count = len(block)
    repeated = selection(np.tile(np.arange(domains), len(early)), domains)

    def spread(estimate: Uncertain, inside: int, outside: int) -> Uncertain:
        return estimate.summed(repeated) * np.repeat(early @ (t**inside * (1 - t) ** outside), domains)

    nothing = Uncertain(np.zeros(len(early) * domains))
    mean, slopes = nothing, dict.fromkeys(block, nothing)
    possible = [
        s for s in _subsets(block) if all((risk in s) == (risk in present) for risk in block if risk in mediators)
    ]
    for size, subsets in itertools.groupby(possible, len):
        total, holding = Uncertain(np.zeros(domains)), dict.fromkeys(block, Uncertain(np.zeros(domains)))
        for subset in subsets:
            value = remaining(subset, present) if subset else Uncertain(np.ones(domains))
            total = total + value
            holding |= {risk: holding[risk] + value for risk in subset}
        mean = mean + spread(total, size, count - size)
        for risk in block:
            if size > 0:
                slopes[risk] = slopes[risk] + spread(holding[risk], size - 1, count - size)
            if size < count:
                slopes[risk] = slopes[risk] - spread(total - holding[risk], size, count - size - 1)
    return mean, slopes


def _all_but_each(factors: Sequence[Uncertain]) -> list[Uncertain | None]:
    """For each factor, the product of all the others; None where there is no other."""
    before = [None, *itertools.accumulate(factors[:-1], operator.mul)]
    after = [*reversed(list(itertools.accumulate(reversed(factors[1:]), operator.mul))), None]
    return [a * b if a and b else a or b for a, b in zip(before, after, strict=True)]
