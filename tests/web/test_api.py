import contextlib
import http.client
import json
import os
import re
import signal
import socket
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from typing import get_type_hints
from urllib.parse import urlsplit

import pytest
from support import SAMPLES, run

from smtdiac import strip
from smtdiac._marking import Options

TEXT = "😀 كتب الدرس، <b>ثم</b> خرج\r\n\nذهب الرجل الى الحديقة."
LONG = strip((SAMPLES / "dev.txt").read_text(encoding="utf-8")).replace("\n", " 😀\r\n") * 70


def connect(url):
    return contextlib.closing(http.client.HTTPConnection(urlsplit(url).netloc, timeout=60))


def ask(url, path, body=None, **headers):
    if isinstance(body, dict):
        body = json.dumps(body).encode()
    with connect(url) as connection:
        headers = {name.replace("_", "-"): value for name, value in headers.items()}
        connection.request("GET" if body is None else "POST", path, body, headers)
        response = connection.getresponse()
        return response.status, json.loads(response.read())


def rounded(value):
    """The last digits of a probability depend on how much text is analyzed with it."""
    return json.loads(json.dumps(value), parse_float=lambda number: round(float(number), 6))


@pytest.mark.parametrize(
    ("text", "options"),
    [
        (TEXT, {}),
        ("", {}),
        (LONG, {}),
        (TEXT, {"style": "pausal", "restore_hamza": True, "nfc": True}),
        (TEXT, {"lexicon": ["كُتُبُ", "خُرْج"], "fast": True, "domain": "modern"}),
        (TEXT, {"lexicon": {"خرج": "خُرْجٌ"}}),
        ("kutiba Aldrs", {"buckwalter": True, "existing": "replace"}),
    ],
    ids=["plain", "empty", "in pieces", "style", "lexicon", "mapping", "buckwalter"],
)
def test_answers_are_the_librarys(url, diacritizer, text, options):
    marked = diacritizer.diacritize(text, **options)
    assert ask(url, "/v1/diacritize", {"text": text, **options}) == (200, {"text": marked})
    words = [
        vars(word) | {"alternatives": [each._asdict() for each in word.alternatives]}
        for word in diacritizer.analyze(text, **options)
    ]
    assert rounded(ask(url, "/v1/analyze", {"text": text, **options})) == rounded((200, {"words": words}))


@pytest.mark.parametrize(
    ("body", "status", "cause"),
    [
        (b"", 400, "not JSON"),
        (b'{"text": }', 400, "line 1 column 10"),
        ('{"text": "كتب"}'.encode("cp1256"), 400, "not valid utf-8 at byte 10"),
        (b"[" * 200_000, 400, "nested too deeply"),
        (b'"text"', 422, "must be a JSON object"),
        ({}, 422, "text: Field required"),
        ({"text": 3}, 422, "text: Input should be a valid string"),
        ({"text": "ab\ud83d"}, 422, "U+D83D at offset 2"),
        ({"text": "", "lexicon": ["\udc00"]}, 422, "lexicon.list.0: U+DC00"),
        ({"text": "", "\ud800": 1}, 422, "unicode"),
        ({"text": "", "stile": "full"}, 422, "stile: no such option"),
        ({"text": "", "style": "loud"}, 422, "'pausal'"),
        ({"text": "", "fast": "no"}, 422, "fast: Input should be a valid boolean"),
        ({"text": "كتب", "lexicon": str(SAMPLES / "dev.txt")}, 422, "Input should be a valid list"),
        ({"text": "كتب", "lexicon": ["كُتُب", "book"]}, 422, "book"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_is_told_its_cause(url, body, status, cause):
    found, answer = ask(url, "/v1/diacritize", body)
    assert found == status
    assert cause in answer["error"]


@pytest.mark.parametrize(
    ("path", "status"), [("/v1/diacritize", 405), ("/v2", 404), ("/static/../app.py", 404)]
)
def test_a_wrong_route_points_to_the_description(url, path, status):
    assert ask(url, path) == (status, {"error": f"no route for GET {path}: see /openapi.json"})


@pytest.mark.parametrize(
    ("header", "sent"),
    [
        (("Content-Length", "101"), b""),
        (("Transfer-Encoding", "chunked"), (b"3c\r\n" + b" " * 60 + b"\r\n") * 2),
    ],
    ids=["declared", "chunked"],
)
def test_a_large_body_is_refused_before_it_ends(serving, diacritizer, header, sent):
    with serving(diacritizer, max_bytes=100) as url, connect(url) as connection:
        connection.putrequest("POST", "/v1/analyze")
        connection.putheader(*header)
        connection.endheaders(sent)
        response = connection.getresponse()
        assert response.status == 413
        assert "limit of 100 bytes" in json.loads(response.read())["error"]
        assert ask(url, "/v1/diacritize", b'{"text": ""}'.ljust(100)) == (200, {"text": ""})


@pytest.mark.parametrize(
    ("headers", "status"),
    [
        ({"Host": "localhost:1"}, 200),
        ({"Host": "[::1]:8000"}, 200),
        ({"Host": "localhost:1", "Origin": "http://localhost:1"}, 200),
        ({"Host": "other.example"}, 403),
        ({"Host": "127.0.0.1.other.example:8000"}, 403),
        ({"Origin": "http://other.example"}, 403),
        ({"Origin": "null"}, 403),
        ({"Sec_Fetch_Site": "same-site"}, 403),
    ],
)
def test_other_sites_are_kept_out(url, headers, status):
    assert ask(url, "/v1/diacritize", {"text": ""}, **headers)[0] == status


def test_the_page_may_load_only_from_its_own_server(url):
    with connect(url) as connection:
        connection.request("GET", "/")
        policy = connection.getresponse().getheader("Content-Security-Policy")
    assert policy.startswith("default-src 'none'")
    assert {rule.split()[1] for rule in policy.split("; ")} == {"'none'", "'self'", "'script'"}


def test_long_requests_do_not_hold_up_a_short_one(serving):
    threads = os.cpu_count()
    started, release = threading.Semaphore(0), threading.Event()

    class Stalling:
        def diacritize(self, text, **options):
            if text != "short":
                started.release()
                release.wait()
            return text

    with serving(Stalling()) as url, ThreadPoolExecutor(threads + 2) as clients:
        body = {"text": "long " * 10_000}
        long = [clients.submit(ask, url, "/v1/diacritize", body) for _ in range(threads + 2)]
        try:
            assert all(started.acquire(timeout=60) for _ in range(min(threads, 16)))
            assert ask(url, "/v1/diacritize", {"text": "short"}) == (200, {"text": "short"})
            assert not any(each.done() for each in long)
        finally:
            release.set()
        assert all(each.result() == (200, body) for each in long)


def test_a_long_request_ends_when_its_client_leaves(serving):
    pieces, started, release = [], threading.Event(), threading.Event()

    class Stalling:
        def diacritize(self, text, **options):
            pieces.append(text)
            started.set()
            release.wait()
            return text

    with serving(Stalling()) as url:
        try:
            with connect(url) as connection:
                connection.request("POST", "/v1/diacritize", json.dumps({"text": "line\n" * 50_000}))
                assert started.wait(60)
            ask(url, "/openapi.json")  # by its answer, the server has seen the other connection close
        finally:
            release.set()
    assert len(pieces) == 1


def test_the_description_matches_the_library_and_the_answers(url, diacritizer):
    _, document = ask(url, "/openapi.json")
    schemas = {name: set(schema["properties"]) for name, schema in document["components"]["schemas"].items()}
    assert set(document["paths"]) == {"/v1/diacritize", "/v1/analyze", "/health"}
    assert set(re.findall(r'schemas/(\w+)"', json.dumps(document))) == set(schemas)
    assert schemas["Request"] == {"text", *get_type_hints(Options)}
    assert schemas["Word"] == set(ask(url, "/v1/analyze", {"text": "كتب"})[1]["words"][0])
    _, health = ask(url, "/health")
    assert (health["status"], health["model"]) == ("ok", diacritizer.fingerprint)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1256"])
def test_the_page_reads_files_as_the_command_does(url, encoding):
    text = "ذهب الرجل إلى الحديقة في المساء.\r\n"
    assert ask(url, "/page/read", text.encode(encoding)) == (200, {"text": text})


def test_choices_keep_their_places_in_the_users_text(url):
    choices = [
        {"start": 2, "end": 5, "form": "كُتب", "exact": False},
        {"start": 12, "end": 15, "form": "عَلى", "exact": True},
    ]
    rows = [{"text": "\n", "choices": []}, {"text": "😀 كتب الدرس على اللوح.\n", "choices": choices}]
    _, answer = ask(url, "/page/review", {"rows": rows})
    blank, parts = answer["rows"]
    assert (blank, parts[::2]) == (["\n"], ["😀 ", " ", " ", " ", ".\n"])
    assert [(word["start"], word["end"]) for word in parts[1::2]] == [(2, 5), (6, 11), (12, 15), (16, 21)]
    assert [word["shown"] for word in parts[1:6:2]] == ["كُتِبَ", "الدَّرْسُ", "عَلى"]
    assert ask(url, "/page/review", {"rows": [{"text": "كتب", "choices": choices}]})[0] == 422


@pytest.mark.parametrize(
    ("style", "expected"),
    [
        ("no-endings", ["كُتِب", "الدَّرْس", "دَفْتَره", "زَيْدَان"]),
        ("pausal", ["كُتِبَ", "الدَّرْسُ", "دَفْتَرِهِ", "زَيْدَانْ"]),
    ],
)
def test_chosen_forms_follow_the_style(url, style, expected):
    spans = {"كُتِبَ": (0, 3), "الدَّرْسُ": (4, 9), "دَفْتَرِهِ": (10, 15), "زَيْدَانُ": (16, 21)}
    choices = [
        {"start": start, "end": end, "form": form, "exact": True} for form, (start, end) in spans.items()
    ]
    rows = [{"text": "كتب الدرس دفتره زيدان.", "choices": choices}]
    (parts,) = ask(url, "/page/review", {"rows": rows, "style": style})[1]["rows"]
    assert [word["shown"] for word in parts[1::2]] == expected
    assert [word["full"] for word in parts[1::2]] == list(spans)


def test_a_busy_port_is_named(serving, tiny_model):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        result = run("serve", "--model", tiny_model, "--port", port)
    assert result.exit_code == 1
    assert f"port {port} is in use" in result.stderr


def test_a_missing_extra_is_named(monkeypatch):
    monkeypatch.setitem(sys.modules, "starlette", None)
    result = run("serve")
    assert result.exit_code == 1
    assert '".[web]"' in result.stderr


def test_the_command_serves_on_loopback_until_interrupted(serving, tiny_model):
    command = [sys.executable, "-m", "smtdiac", "serve", "--model", tiny_model, "--port", "0"]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as server:
        try:
            url = re.search(r"http://127\.0\.0\.1:\d+/", server.stderr.readline())[0]
            assert ask(url, "/v1/diacritize", {"text": "كُتب الدرس"}) == (200, {"text": "كُتِبَ الدَّرْسُ"})
        finally:
            server.send_signal(signal.SIGINT)
        assert (server.stderr.read(), server.wait()) == ("", 0)
