"""`burdenflow --version`."""

from argparse import Namespace

from burdenflow.system.content import digest
from burdenflow.system.software import code_checksums, versions


def main(arguments: Namespace) -> int:
    print(f"burdenflow {versions()['burdenflow']} (code {digest(code_checksums())[:16]})")
    return 0
