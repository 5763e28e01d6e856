"""Check that a file is the one that was meant: it has the stated checksum, and is no error page from a website."""

import hashlib
import re
from pathlib import Path

from burdenflow.config.files import FileSpec
from burdenflow.errors import InputError

_WEB_PAGE = re.compile(
    rb"(\xef\xbb\xbf)?\s*(<\?xml.*?>\s*|<!--.*?-->\s*){0,5}<(!doctype html|html|head|body)", re.I | re.S
)


def check_checksum(file: FileSpec, path: Path) -> None:
    if file.sha256:
        with path.open("rb") as stream:
            found = hashlib.file_digest(stream, "sha256").hexdigest()
        if found != file.sha256.lower():
            raise InputError(
                f"its sha256 is {found}, but the config says {file.sha256}. "
                "It is damaged or another edition: get it again, or correct `sha256`."
            )


def is_web_page(start: bytes) -> bool:
    return bool(_WEB_PAGE.match(start[:1024]))
