"""Hand the cells' estimates, with their errors, from the job that estimates them to the jobs that count the burden.

Errors grow with the number of PSUs. Where each of a million people is a PSU, they take longer to write and read than to
compute again, so such estimates are left out, and the reader computes them.
"""

import io
import pickle
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, Literal

from burdenflow.core.design import ClusterDesign, Design
from burdenflow.core.fractions import Estimates
from burdenflow.system.content import digest

MOST_BYTES = 8_000_000  # for one scenario's estimates

Key = tuple[str, ...]


class Handover:
    """Zip files with one member for each risk and outcome. Without a file it keeps nothing."""

    def __init__(self, archives: Sequence[zipfile.ZipFile] = ()) -> None:
        self._archives = archives

    def put(self, key: Key, estimates: Estimates) -> None:
        is_small = all(each.estimate.nbytes <= MOST_BYTES for each in estimates.fractions.values())
        for archive in (archive for archive in self._archives if archive.mode == "w" and is_small):
            with archive.open(zipfile.ZipInfo(digest(key)), "w") as file:
                _Writer(file, pickle.HIGHEST_PROTOCOL).dump(estimates)

    def get(self, key: Key, designs: Mapping[str, Design]) -> Estimates | None:
        """`designs` are the surveys' own, by name, which the stored errors refer to."""
        for archive in self._archives:
            if digest(key) in archive.namelist():
                return _Reader(io.BytesIO(archive.read(digest(key))), designs).load()
        return None


@contextmanager
def open_handover(paths: Path | Sequence[Path] | None, mode: Literal["r", "w"] = "r") -> Iterator[Handover]:
    with ExitStack() as files:
        each = [paths] if isinstance(paths, Path) else paths or []
        yield Handover([files.enter_context(zipfile.ZipFile(path, mode)) for path in each])


class _Writer(pickle.Pickler):
    def persistent_id(self, value: Any) -> str | None:
        return value.name if isinstance(value, ClusterDesign) else None


class _Reader(pickle.Unpickler):
    """It builds arrays and our own results alone, so that a file which came with a copied project can run nothing."""

    ALLOWED = (
        *("numpy.dtype", "numpy.ndarray", "numpy._core.numeric._frombuffer", "functools.partial"),
        *("numpy._core.multiarray._reconstruct", "numpy._core.multiarray.scalar", "scipy.sparse._csr.csr_array"),
    )
    OURS = ("error_sources", "uncertain", "fractions", "design", "flags")

    def __init__(self, file: Any, designs: Mapping[str, Design]) -> None:
        super().__init__(file)
        self._designs = designs

    def persistent_load(self, name: str) -> Design:
        return self._designs[name]

    def find_class(self, module: str, name: str) -> Any:
        is_ours = module.startswith("burdenflow.") and module.rpartition(".")[2] in self.OURS and "." not in name
        if not is_ours and f"{module}.{name}" not in self.ALLOWED:
            raise pickle.UnpicklingError(f"{module}.{name} has no place among the stored estimates")
        return super().find_class(module, name)
