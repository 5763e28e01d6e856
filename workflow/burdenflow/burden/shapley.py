"""Each risk's Shapley share of its joint set's PAF. The shares add up to it."""

from dataclasses import replace

from burdenflow.burden.ledger import Ledger
from burdenflow.core.estimators.empirical import empirical
from burdenflow.core.fractions import Estimates
from burdenflow.core.joint import shapley_weights
from burdenflow.core.scenarios import REMOVED
from burdenflow.estimate.methods import answers, tasks
from burdenflow.estimate.study import Question
from burdenflow.schema.layouts import PAF


def share_key(risk: str) -> str:
    return f"share of {risk}"


def shapley_fractions(ledger: Ledger, question: Question) -> Estimates:
    """A subset is worth its own joint PAF, among the people of the whole set."""
    study = ledger.study
    (task,) = tasks(study, replace(question, scenarios={PAF: REMOVED}))
    (answer,) = answers(task, "empirical")
    joint = answer.fractions[PAF]
    shares = dict.fromkeys(study.risks_of(question.name), joint.estimate * 0)
    for subset, weights in shapley_weights(list(question.members)):
        worth = empirical(task.sample, question.risk.subset(subset), task.scenarios, question.observed)[PAF].estimate
        for risk, weight in weights.items():
            shares[risk] = shares[risk] + worth * weight
    parts = {share_key(risk): replace(joint, estimate=share) for risk, share in shares.items()}
    return Estimates("empirical", {PAF: joint} | parts, task.oldest)
