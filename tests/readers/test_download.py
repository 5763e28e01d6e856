import base64
import gzip
import hashlib
import threading
import traceback
from http.server import BaseHTTPRequestHandler, HTTPServer

import pytest

from burdenflow.config.files import FileSpec
from burdenflow.errors import InputError
from burdenflow.readers.download import download

TABLE = b"a,b\n1,2\n"
LOGIN = f"Basic {base64.b64encode(b'me:secret').decode()}"
PACKED = gzip.compress(TABLE)
ANSWERS = {
    "/table": (200, {"Content-Length": len(TABLE)}, TABLE),
    "/table-called-html": (200, {"Content-Type": "text/html"}, TABLE),
    "/moved": (302, {"Location": "/table"}, b""),
    "/page": (200, {}, b"\r\n<!DOCTYPE html><html>Page not found</html>"),
    "/fragment": (200, {"Content-Type": "text/html"}, b"<div>Please sign in</div>"),
    "/short": (200, {"Content-Length": 100}, TABLE),
    "/short-chunk": (200, {"Transfer-Encoding": "chunked"}, b"8\r\n" + TABLE + b"\r\n"),
    "/empty": (200, {}, b""),
    "/absent": (404, {}, b""),
    "/a%C3%B1o%202020.csv": (200, {}, TABLE),
    "/packed": (200, {"Content-Encoding": "gzip"}, PACKED),
    "/busy": (503, {}, b""),
    "/gives-cookie": (302, {"Location": "/needs-cookie", "Set-Cookie": "terms=accepted"}, b""),
    "/circle": (302, {"Location": "/circle?token=secret"}, b""),
    "/elsewhere": (302, {"Location": "other:secret"}, b""),
    "/forbidden": (403, {}, b""),
}


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        route = self.path.partition("?")[0]
        self.server.asked += 1
        conditional = {
            "/busy-twice": "/busy" if self.server.asked <= 2 else "/table",
            "/needs-cookie": "/table" if self.headers["Cookie"] == "terms=accepted" else "/forbidden",
            "/needs-login": "/table" if self.headers["Authorization"] == LOGIN else "/forbidden",
        }
        status, headers, body = ANSWERS[conditional.get(route, route)]
        self.send_response(status)
        for header in headers.items():
            self.send_header(*header)
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def address(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr("burdenflow.readers.download._PAUSES_SECONDS", (0, 0, 0))
    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        server.asked = 0
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


@pytest.mark.parametrize(
    "route",
    ["/table", "/moved", "/table-called-html", "/año 2020.csv", "/a%C3%B1o%202020.csv", "/busy-twice", "/gives-cookie"],
)
def test_a_file_is_downloaded(address, tmp_path, route):
    path = tmp_path / "new folder/a.csv"
    download(FileSpec(path=str(path), url=address + route, sha256=hashlib.sha256(TABLE).hexdigest().upper()))
    assert [file.read_bytes() for file in path.parent.iterdir()] == [TABLE]


@pytest.mark.parametrize(
    ("route", "sha256", "cause"),
    [
        ("/page", None, "a web page"),
        ("/fragment", None, "a web page"),
        ("/short", None, "ended early"),
        ("/short-chunk", None, "ended early"),
        ("/empty", None, "ended early"),
        ("/absent", None, "404"),
        ("/table", "0" * 64, "its sha256 is"),
    ],
)
def test_a_bad_download_leaves_nothing(address, tmp_path, route, sha256, cause):
    with pytest.raises(InputError, match=rf"a\.csv: .*{cause}"):
        download(FileSpec(path=str(tmp_path / "a.csv"), url=address + route, sha256=sha256))
    assert not list(tmp_path.iterdir())


def test_a_login_is_sent(address, tmp_path):
    download(FileSpec(path=str(tmp_path / "a.csv"), url=address.replace("//", "//me:secret@") + "/needs-login"))
    assert (tmp_path / "a.csv").read_bytes() == TABLE


def test_a_packed_file_keeps_its_bytes(address, tmp_path):
    download(FileSpec(path=str(tmp_path / "a.csv.gz"), url=f"{address}/packed"))
    assert (tmp_path / "a.csv.gz").read_bytes() == PACKED


@pytest.mark.parametrize(
    ("pattern", "cause"),
    [
        ("http://me:secret@{}/forbidden?token=secret", r"403 \(Forbidden\)"),
        ("http://me:secret@{}/busy?token=secret", "503"),
        ("http://{}/circle", "in a circle"),
        ("http://{}/elsewhere", "not http"),
        ("https://me:secret@{}/secret", "no secure connection"),
        ("http://{}secret/table", "not valid"),
    ],
)
def test_no_failure_shows_a_password_or_a_token(address, tmp_path, caplog, pattern, cause):
    url = pattern.format(address.removeprefix("http://"))
    with pytest.raises(InputError, match=cause) as raised:
        download(FileSpec(path=str(tmp_path / "a.csv"), url=url))
    assert "secret" not in "".join(traceback.format_exception(raised.value)) + caplog.text


def test_a_file_that_is_there_is_checked_and_never_replaced(address, tmp_path):
    path = tmp_path / "a.csv"
    path.write_text("mine")
    download(FileSpec(path=str(path), url=f"{address}/table"))
    with pytest.raises(InputError, match="its sha256 is"):
        download(FileSpec(path=str(path), url=f"{address}/table", sha256=hashlib.sha256(TABLE).hexdigest()))
    assert path.read_text() == "mine"


def test_only_web_addresses_are_taken(tmp_path):
    with pytest.raises(ValueError, match="http"):
        FileSpec(path="a.csv", url=(tmp_path / "b.csv").as_uri())
