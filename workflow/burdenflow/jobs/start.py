"""Start a job in a fixed environment: `python -I -S start.py ORDER [NAME=VALUE ...]`."""

import os
import sys

# Nothing of the machine or the moment may reach a result. Threads would change the order of sums.
# The locale is UTF-8, or Python could not start from a checkout whose path has an accent.
FIXED = (
    "OMP_NUM_THREADS=1 OPENBLAS_NUM_THREADS=1 MKL_NUM_THREADS=1 VECLIB_MAXIMUM_THREADS=1 PYTHONDONTWRITEBYTECODE= "
    "PYTHONHASHSEED=0 PYTHONUTF8=1 LC_ALL=C.UTF-8 LANGUAGE= TZ=UTC SOURCE_DATE_EPOCH=946684800 MPLBACKEND=agg"
)

if __name__ == "__main__":
    variables = dict(pair.split("=", 1) for pair in [*FIXED.split(), *sys.argv[2:]])
    os.execve(sys.executable, [sys.executable, "-P", "-m", "burdenflow.jobs", sys.argv[1]], os.environ | variables)
