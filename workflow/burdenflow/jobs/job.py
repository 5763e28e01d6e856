"""One job, as its script sees it."""

from collections.abc import Container
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from burdenflow.config import Config
from burdenflow.locations import JOBS, LOGS
from burdenflow.system.content import checksum, checksums, digest, read_json, write_json
from burdenflow.system.software import code_checksums

if TYPE_CHECKING:
    from burdenflow.system.table_store import Tables

DOWNLOAD, SYNTHETIC = "download_file", "make_synthetic"

# Nothing of the machine or the moment may reach a result. Threads would change the order of sums.
# The locale is UTF-8, or Python could not start from a checkout whose path has an accent.
JOB_COMMAND = (
    "env OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1 VECLIB_MAXIMUM_THREADS=1 "
    "PYTHONDONTWRITEBYTECODE= PYTHONHASHSEED=0 PYTHONUTF8=1 LC_ALL=C.UTF-8 LANGUAGE= TZ=UTC "
    'SOURCE_DATE_EPOCH=946684800 MPLBACKEND=agg "$BURDENFLOW_PYTHON" -P -m burdenflow.jobs {output:q} >{log:q} 2>&1'
)


@dataclass(frozen=True)
class Job:
    name: str
    """The rule, or `rule/part` where a rule has several jobs."""
    settings: dict[str, Any]
    """The part of the config that the job may use."""
    params: dict[str, Any]
    """Anything else that the rule tells its script."""
    needs: list[str]
    """The jobs whose results it reads."""
    reads: list[str]
    """The user's files and folders that it reads."""
    writes: list[str]
    """The files and folders that it writes, besides its saved tables."""
    versions: dict[str, str]
    outdates: list[str] = field(default_factory=list)
    """What later jobs published from its last results. It removes them first, so that no mix is left."""

    @classmethod
    def named(cls, name: str) -> Self:
        return cls(**read_json(JOBS / name / "stamp.json"))

    @cached_property
    def config(self) -> Config:
        """Only the declared sections. Using another is an error, where its default would be silently wrong."""
        config = Config.model_validate(self.settings)
        for undeclared in Config.model_fields.keys() - self.settings.keys():
            del config.__dict__[undeclared]
        return config

    @property
    def rule(self) -> str:
        return self.name.partition("/")[0]

    @property
    def part(self) -> str:
        return self.name.partition("/")[2]

    @property
    def folder(self) -> Path:
        return JOBS / self.name

    @property
    def log(self) -> Path:
        return LOGS / f"{self.name}.log"

    @property
    def products(self) -> list[Path]:
        return [self.folder / "tables", *map(Path, self.writes)]

    def save(self, tables: "Tables") -> None:
        from burdenflow.system.table_store import write_tables  # not every job pays for pandas

        write_tables(self.folder / "tables", tables)

    def load(self, *names: str, only: Container[str] | None = None) -> "Tables":
        """The tables that the needed jobs of these names or rules (default: all) saved, under each other."""
        from burdenflow.system.table_store import read_tables, stack_tables

        chosen = [need for need in self.needs if not names or {need, need.partition("/")[0]} & set(names)]
        if names and not chosen:
            raise LookupError(f"{self.name} does not list {names} among its needs")
        pieces = [read_tables(JOBS / need / "tables", only) for need in chosen]
        return pieces[0] if len(pieces) == 1 else stack_tables(pieces)

    def causes(self) -> dict[str, Any]:
        """All that decides the job's results, but for its code."""
        handed_over = [product for need in self.needs for product in Job.named(need).products]
        order = [self.settings, self.params, self.writes, self.versions]
        return {"stamp": digest(order), "read": checksums([*self.reads, *handed_over])}

    def mark_done(self) -> Path:
        """The marker differs with the results, as Snakemake reruns no rule of a user's for an input of equal bytes."""
        write_json(self.folder / "done", checksum(self.folder / "receipt.json"))
        return self.folder / "done"

    def receipt_holds(self, check_code: bool = True) -> bool:
        receipt = read_json(self.folder / "receipt.json")
        return (
            isinstance(receipt, dict)
            and receipt.get("causes") == self.causes()
            and (not check_code or receipt["code"].items() <= code_checksums().items())
            and receipt["wrote"] == checksums(self.products)
        )
