"""What a failed run says last."""

from collections.abc import Iterable
from pathlib import Path

from burdenflow.locations import JOBS, REPORTS, UNFINISHED
from burdenflow.system.content import read_json


def problem_files() -> list[Path]:
    return sorted([*JOBS.glob("*/problems.json"), *JOBS.glob("*/*/problems.json")])


def recorded_problems() -> list[str]:
    """What the failed jobs of this run had to say."""
    return list(dict.fromkeys(problem for path in problem_files() for problem in read_json(path) or []))


def stop_message(problems: Iterable[str]) -> str:
    warning = [f"{REPORTS}/ is out of date or incomplete until a run succeeds."] if UNFINISHED.exists() else []
    return "\n".join(["", *warning, "burdenflow stopped:", *(f"- {problem}" for problem in problems)])
