"""Downloads, against a server on loopback."""

import hashlib
import io
import threading
import zipfile
from collections import Counter
from datetime import datetime, timedelta
from email.utils import formatdate
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace

import pytest

from heavytail.data import download as downloading
from heavytail.data.china2019 import checksums
from heavytail.data.download import RetryPolicy, download
from heavytail.errors import HeavytailError

NOW = 1_800_000_000
POLICY = RetryPolicy(timeout=20, retries=3, backoff=1, max_wait=60)


def zipped(text):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("graph.edges", text)
    return content.getvalue()


BODY = zipped("1 2\n2 3\n3 1\n")


class Handler(BaseHTTPRequestHandler):
    """Gives the answers in `server.script[path]` in turn, the last one again and again; else BODY."""

    def do_GET(self):
        server = self.server
        script = server.script.get(self.path, [BODY])
        with server.lock:
            answer = script[min(server.requests[self.path], len(script) - 1)]
            server.requests[self.path] += 1
            server.active += 1
            server.peak = max(server.peak, server.active)
        server.closing.wait(server.delay)
        with server.lock:
            server.active -= 1
        if isinstance(answer, bytes):
            self.answer(200, {}, answer)
        elif answer in ("short", "stall"):
            self.answer(200, {"Content-Length": len(BODY)}, BODY[:20])
        elif isinstance(answer, tuple):
            self.answer(*answer, b"")
        if answer in ("stall", "silence"):
            server.closing.wait()

    def answer(self, status, headers, body):
        self.send_response(status)
        for name, value in ({"Content-Length": len(body)} | headers).items():
            self.send_header(name, str(value))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        vars(server).update(script={}, requests=Counter(), active=0, peak=0, delay=0)
        server.lock, server.closing = threading.Lock(), threading.Event()
        server.url = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.02]).start()
        yield server
        server.closing.set()
        server.shutdown()


@pytest.fixture
def waits(monkeypatch):
    monkeypatch.setattr(downloading, "time", SimpleNamespace(sleep=(waits := []).append))
    monkeypatch.setattr(downloading, "_now", lambda: NOW)
    return waits


@pytest.mark.parametrize(
    ("faults", "expected_waits"),
    [
        ([(500, {}), (502, {}), (503, {})], [1, 2, 4]),
        ([(429, {"Retry-After": 17})], [17]),
        ([(429, {"Retry-After": "soon"}), (429, {})], [30, 60]),
        ([(403, {"Retry-After": 17})], [17]),
        ([(403, {"X-RateLimit-Remaining": 0, "X-RateLimit-Reset": NOW + 45})], [45]),
        ([(503, {"Retry-After": formatdate(NOW + 45, usegmt=True)})], [45]),
        ([(429, {"Retry-After": formatdate(NOW - 45, usegmt=True)})], [1]),
        ([(302, {"Location": "/moved.zip"})], []),
        (["short"], [1]),
        (["hang up"], [1]),
        ([b"<html>Busy</html>"], [1]),
    ],
)
def test_passing_faults_are_retried(server, waits, tmp_path, faults, expected_waits):
    server.script["/g.zip"] = [*faults, BODY]
    (tmp_path / ".g.zip.123.part").write_text("left by a killed download")
    download(f"{server.url}/g.zip", tmp_path / "g.zip", POLICY)
    assert {file.name: file.read_bytes() for file in tmp_path.iterdir()} == {"g.zip": BODY}
    assert waits == expected_waits


@pytest.mark.parametrize("fault", ["stall", "silence"])
def test_a_stall_is_retried_and_named(server, waits, tmp_path, fault):
    server.script["/g.zip"] = [fault]
    with pytest.raises(HeavytailError, match=r"after 2 attempts: the server was silent for 0\.2 s"):
        download(
            f"{server.url}/g.zip", tmp_path / "g.zip", RetryPolicy(0.2, retries=1, backoff=1, max_wait=1)
        )
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("answer", "requests", "message"),
    [
        ((404, {}), 1, "404 Not Found"),
        ((403, {"X-RateLimit-Remaining": 9, "X-RateLimit-Reset": NOW + 45}), 1, r"403 Forbidden\.$"),
        ((429, {}), 4, "after 4 attempts.*429.*Run again in 30 min"),
        ((429, {"Retry-After": "9" * 400}), 1, "429.*max_wait"),
        ((500, {}), 4, "after 4 attempts.*500"),
        ((429, {"Retry-After": "Fri, 01 Jan 2100 00:00:00 GMT"}), 1, "429.*max_wait"),
        ((302, {"Location": "/g.zip"}), 31, "redirects without end"),
        ((200, {"Content-Length": 10**12}), 1, "larger than the limit"),
        ("short", 4, "cut off"),
        (BODY[:-30], 2, "no whole zip"),
        (BODY.replace(b"2 3", b"2 4"), 2, "'graph.edges' is damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_lasting_faults_are_named_and_leave_no_file(server, waits, tmp_path, answer, requests, message):
    server.script["/g.zip"] = [answer]
    with pytest.raises(HeavytailError, match=f"{server.url}/g.zip.*{message}"):
        download(f"{server.url}/g.zip", tmp_path / "g.zip", POLICY)
    assert server.requests["/g.zip"] == requests
    assert not list(tmp_path.iterdir())


def test_a_download_waits_out_the_pause_that_another_was_given(server, waits, tmp_path):
    server.script["/a.zip"] = [(429, {"Retry-After": 17}), BODY]
    for name in ("a.zip", "b.zip"):
        download(f"{server.url}/{name}", tmp_path / name, POLICY, pause=tmp_path / "pause")
    assert waits == [17, 17]


def test_a_known_checksum_must_match(server, waits, tmp_path):
    with pytest.raises(HeavytailError, match="wrong bytes"):
        download(f"{server.url}/day.csv", tmp_path / "day.csv", POLICY, hashlib.sha256(b"other").hexdigest())
    assert not list(tmp_path.iterdir())
    download(f"{server.url}/day.csv", tmp_path / "day.csv", POLICY, hashlib.sha256(BODY).hexdigest())
    assert (tmp_path / "day.csv").read_bytes() == BODY


def study(server, graphs, **download):
    addresses = {"graphs_url": server.url, "gset_url": server.url, "no2_url": server.url, "copies_url": None}
    return {
        "dicut": {"graphs": graphs},
        "mirror": "copies",
        "download": addresses | {"backoff": 0} | download,
    }


@pytest.mark.thorough
def test_the_workflow_fetches_a_few_at_a_time_and_only_once(server, snakemake, tmp_path):
    good = ["bio-dmela", "ca-CSphd", "ca-GrQc", "web-edu"]
    (tmp_path / "copies/graphs").mkdir(parents=True)
    (tmp_path / "copies/graphs/inf-power.edges").write_text("1 2\n")
    server.script["/bio/bio-yeast.zip"], server.delay = [(404, {})], 1
    config = study(server, [*good, "bio-yeast", "inf-power"], parallel=2)
    done = snakemake(tmp_path, "download", "--keep-going", "--cores", 8, config=config, check=False)
    assert done.returncode != 0
    assert f"{server.url}/bio/bio-yeast.zip: the server answered 404" in done.stdout
    assert "copies/graphs/bio-yeast.zip" in done.stdout
    assert sorted(file.stem for file in (tmp_path / "resources/graphs").iterdir()) == good
    assert server.peak <= 2
    assert server.requests.total() == 5

    for mirror in ("copies", "resources"):
        config = study(server, good, timeout=7, graphs_url=f"{server.url}/new") | {"mirror": mirror}
        snakemake(tmp_path, "download", config=config)
        assert server.requests.total() == 5


def test_a_gset_graph_is_fetched_by_its_name(server, snakemake, tmp_path):
    config = study(server, []) | {"suites": {"mine": {"instances": ["maxcut:G2"]}}}
    snakemake(tmp_path, "download", config=config)
    assert set(server.requests) == {"/G2"} and (tmp_path / "resources/gset/G2.txt").exists()


def test_a_long_rate_limit_ends_all_requests_and_says_when_to_return(server, snakemake, tmp_path):
    snakemake(tmp_path, "download", config=study(server, ["ca-GrQc"]))
    server.script = {
        f"/bio/{name}.zip": [(429, {"Retry-After": 1800})] for name in ("bio-dmela", "bio-yeast")
    }
    config = study(server, ["ca-GrQc", "bio-dmela", "bio-yeast"], parallel=1)
    began = datetime.now()
    done = snakemake(tmp_path, "download", "--keep-going", config=config, check=False)
    minutes = range(30, 33 + (datetime.now() - began).seconds // 60)
    assert any(f"in 30 min, at {began + timedelta(minutes=later):%H:%M}" in done.stdout for later in minutes)
    assert server.requests.total() == 2

    server.script = {}
    snakemake(tmp_path, "download", config=config)
    assert (server.requests["/ca/ca-GrQc.zip"], server.requests.total()) == (1, 4)


def test_the_workflow_fetches_only_the_days_that_the_mirror_lacks(server, snakemake, tmp_path):
    (tmp_path / "copies/no2").mkdir(parents=True)
    lacking, *mirrored = checksums()
    for name in mirrored:
        (tmp_path / "copies/no2" / f"{name}.gz").touch()
    config = study(server, []) | {"mi": {"data": "china2019"}}
    done = snakemake(tmp_path, "download", config=config, check=False)
    assert f"not {checksums()[lacking]}. A copy at copies/no2/{lacking}" in done.stdout
    assert set(server.requests) == {f"/{lacking}"}
    assert not (tmp_path / "resources/no2" / lacking).exists()
