"""A Snakemake logger plugin that prints one line for each job, and remembers what went wrong."""

import re
import sys
from dataclasses import dataclass, field
from logging import ERROR, LogRecord

from snakemake_interface_logger_plugins.base import LogHandlerBase
from snakemake_interface_logger_plugins.common import LogEvent
from snakemake_interface_logger_plugins.registry import LoggerPluginRegistry

TARGETS = ("all", "tables", "validation")


@dataclass
class Progress:
    total: int = 0
    started: dict[int, str] = field(default_factory=dict)
    """The name of each job, by Snakemake's number for it."""
    failed: list[str] = field(default_factory=list)
    errors: list[str] = field(default_factory=list)
    interrupted: bool = False


class LogHandler(LogHandlerBase):
    writes_to_stream = has_filter = has_formatter = True  # its own filter lets all through, even under --quiet
    writes_to_file = needs_rulegraph = False
    progress = Progress()

    def emit(self, record: LogRecord) -> None:
        facts, progress = vars(record), self.progress
        event = facts.get("event")
        if event == LogEvent.RUN_INFO and "stats" in facts:
            progress.total = sum(count for rule, count in facts["stats"].items() if rule not in (*TARGETS, "total"))
        elif event == LogEvent.JOB_INFO and facts["rule_name"] not in TARGETS:
            words = [facts["rule_name"], *facts["wildcards"].values()]
            progress.started[facts["jobid"]] = "/".join(words)
            name = re.sub(r"-[0-9a-f]{6}$", "", " ".join(words))
            print(f"[{len(progress.started):>{len(str(progress.total))}}/{progress.total}] {name}", flush=True)
        elif event == LogEvent.JOB_ERROR:
            progress.failed.append(progress.started.get(facts["jobid"], facts["rule_name"]))
        elif record.levelno >= ERROR:
            progress.errors.append(record.getMessage())
        elif record.getMessage().startswith(("Terminating processes on user request", "Will exit after finishing")):
            progress.interrupted = True  # Snakemake has no event for this


def follow_progress() -> Progress:
    """Make this module the logger `burdenflow`, for one run."""
    LoggerPluginRegistry().register_plugin("snakemake_logger_plugin_burdenflow", sys.modules[__name__])
    LogHandler.progress = Progress()
    return LogHandler.progress
