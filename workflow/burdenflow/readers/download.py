"""Download an input file that is absent.

An address may hold a password or a token anywhere, and the libraries' errors quote it. So no message shows either.
"""

import os
import re
import time
from http import HTTPStatus
from pathlib import Path

import requests
import urllib3

from burdenflow.config.files import FileSpec
from burdenflow.errors import InputError, located, plain_failures
from burdenflow.readers import limits
from burdenflow.readers.integrity import check_checksum, is_web_page

_PATIENCE_SECONDS = 60
_PAUSES_SECONDS = (1, 4, 10)
_BUSY = (429, 500, 502, 503, 504)
_BLOCK_BYTES = 1024**2
# The first that fits is the cause.
_CAUSES: dict[type[Exception], str] = {
    requests.exceptions.SSLError: "no secure connection could be made, as when the server's certificate is not trusted",
    requests.exceptions.ProxyError: "the proxy could not be reached",
    requests.Timeout: f"the server did not answer within {_PATIENCE_SECONDS} seconds",
    requests.ConnectionError: "the server could not be reached",
    requests.TooManyRedirects: "the server redirects in a circle",
    requests.exceptions.InvalidSchema: "the server pointed to an address that is not http or https",
    ValueError: "the address is not valid",
    urllib3.exceptions.HTTPError: "the transfer ended early",
    requests.RequestException: "the server's answer could not be read",
}


def download(file: FileSpec) -> None:
    """The file appears under its path only when it is whole and has passed its checks."""
    path = Path(file.path)
    with located(file.path), plain_failures():
        if path.exists():
            check_checksum(file, path)
            return
        if not file.url:
            raise InputError("there is no such file, and no `url` to download it from.")
        path.parent.mkdir(parents=True, exist_ok=True)
        partial = path.with_name(f".{path.name}.{os.getpid()}.part")
        try:
            _fetch(file.url, partial)
            check_checksum(file, partial)
            partial.replace(path)
        finally:
            partial.unlink(missing_ok=True)


def _fetch(url: str, target: Path) -> None:
    try:
        with requests.Session() as session, _answer(session, url) as response:  # a session keeps cookies
            _save(response, target)
    except tuple(_CAUSES) as error:
        cause = next(words for kind, words in _CAUSES.items() if isinstance(error, kind))
        raise InputError(
            f"it could not be downloaded: {error if isinstance(error, InputError) else cause}. "
            "Check its url, or download the file yourself and put it at this path."
        ) from None


def _answer(session: requests.Session, url: str) -> requests.Response:
    """Ask again, after a pause, while the server says that it is busy."""
    session.headers.update({"User-Agent": "burdenflow", "Accept-Encoding": "identity"})
    for pause in (*_PAUSES_SECONDS, None):
        response = session.get(url, stream=True, timeout=_PATIENCE_SECONDS)
        if response.status_code not in _BUSY or pause is None:
            break
        response.close()
        time.sleep(pause)
    return response


def _save(response: requests.Response, target: Path) -> None:
    if response.status_code != HTTPStatus.OK:
        meaning = next((f" ({status.phrase})" for status in HTTPStatus if status == response.status_code), "")
        raise InputError(f"the server answered {response.status_code}{meaning}")
    with target.open("wb") as stream:
        # The bytes as sent: a .gz file that was unpacked on the way would not have its published checksum.
        for block in response.raw.stream(_BLOCK_BYTES, decode_content=False):
            if not stream.tell() and (is_web_page(block) or _is_declared_page(response, block)):
                raise InputError("the server sent a web page in place of the file")
            stream.write(block)
            if stream.tell() > limits.UNPACKED_BYTES:
                raise InputError(f"it is larger than the limit of {limits.UNPACKED_BYTES / 1024**3:g} GB")
        if not stream.tell():
            raise InputError("the transfer ended early, with an empty file")


def _is_declared_page(response: requests.Response, start: bytes) -> bool:
    # Some servers call every file text/html, so the content has to agree.
    is_declared = response.headers.get("Content-Type", "").lower().startswith("text/html")
    return is_declared and not re.match(rb"\s*(?:[^<\s]|<stata_dta>)", start)
