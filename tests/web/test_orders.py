"""The routes for an order, and what the page is told of one."""

import json
import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from generator.web import app
from tests.running import FORMATS, edit, run, snapshot, write
from tests.web.serving import fetch, serving

ORDER = "50 pcs 1/2-13 x 2 Nitronic 60\n5/8-11 x 2 17-4 PH\n¼-20 × ¾ F51"


def reading(client, **form):
    return client.post("/reading", data=form).json


@pytest.mark.parametrize("format", FORMATS)
def test_a_download_is_the_file_that_order_writes(client, format):
    asked = {"customer": "Müller & Co", "torque_unit": "N-m", "passes": "50,100", "k": "A=0.2"}
    options = [
        part for name, value in asked.items() for part in (f"--{name.replace('_', '-')}", value)
    ]
    run("order", write("order.txt", ORDER), "-f", format, *options, code=1)
    [data] = snapshot("output").values()
    fields = asked | {"text": ORDER.replace("\n", "\r\n")}
    assert client.get(f"/order.{format}", query_string=fields).data == data
    assert client.post(f"/order.{format}", data=fields).data == data


@pytest.mark.parametrize(
    ("fields", "said"),
    [
        ({}, "text: no item has a torque"),
        ({"text": "1/2-13 Monel 400"}, "Monel 400"),
        ({"text": ORDER, "passes": "70,30"}, "passes: "),
        ({"text": ORDER, "preload": "60 ksi"}, "preload: a preload of 60 ksi is above"),
        ({"text": ORDER, "customer": "株"}, "customer: the PDF font cannot print"),
        ({"text": ORDER, "corrections": "[1]"}, "corrections: cannot be read"),
        ({"text": ORDER, "sizes": "1/2"}, "sizes: is not part of a request"),
        ({"text": "x\n" * 100_001}, "200 kB"),
    ],
)
def test_bad_input_is_named(client, fields, said):
    reply = client.post("/order.pdf", data=fields)
    assert (reply.status_code, reply.mimetype) == (400, "text/plain")
    assert said in reply.text


def test_a_real_server_takes_the_longest_order_and_says_why_it_refuses_a_longer_one():
    form = {"Content-Type": "application/x-www-form-urlencoded"}
    longest = "text=1/2-13+2205" + "%0D%0A" * 199_000
    with serving() as (address, _):
        assert fetch(address, "/order.md", "POST", longest, **form)[0] == 200
        status, _, said = fetch(address, "/order.md", "POST", longest * 2, **form)
    assert (status, b"200 kB" in said) == (413, True)


def test_a_choice_answers_its_question(client):
    state = reading(client, text=ORDER)
    assert [each["look"] for each in state["items"]] == ["good", "question", "good"]
    assert "Item 2: 5/8-11 x 2 17-4 PH" in state["reply"]
    asked = state["items"][1]
    [choice] = asked["questions"][0]["choices"]
    corrections = json.dumps({asked["key"]: {"alloy": choice["value"]}})
    state = reading(client, text=ORDER, corrections=corrections)
    assert (state["settled"], state["reply"]) == (True, "")
    assert state["items"][1]["torques"][0]["torque"] == "276.1 ft-lbf"


def test_a_choice_says_when_its_alloy_is_a_draft(client):
    [question] = reading(client, text="1/2-13 Inconel")["items"][0]["questions"]
    assert {"value": "Inconel 625", "label": "Inconel 625 (draft)"} in question["choices"]


@pytest.mark.parametrize(("passes", "warns"), [("3", True), ("30,70", True), ("30/70/100", False)])
def test_passes_that_end_short_of_the_torque_are_not_green(client, passes, warns):
    state = reading(client, text="1/2-13 Nitronic 60", passes=passes)
    assert (state["mistakes"], state["settled"], bool(state["doubts"])) == ({}, not warns, warns)


def test_an_upload_over_the_limit_is_refused(client):
    reply = client.post("/opening?name=po.pdf", data=bytes(21 * 1024 * 1024))
    assert (reply.status_code, "20 MB" in reply.text) == (413, True)


def test_long_orders_that_wait_leave_room_for_a_short_request(client):
    with ThreadPoolExecutor() as others, app._LONG_ORDERS:  # as if one were being made
        long = {"text": "1/2-13 2205" + " " * 20_000}
        waiting = others.submit(client.application.test_client().post, "/order.md", data=long)
        assert client.post("/order.md", data={"text": "1/2-13 2205"}).status_code == 200
        assert not waiting.done()
    assert waiting.result().status_code == 200


def test_an_alloy_that_may_be_in_a_broken_file_is_not_said_to_be_lacking(client):
    edit("materials/waspaloy.toml", "[k]", "[k")
    assert "must be mended" in client.get("/answer?alloy=N07001").json["mistakes"]["alloy"]


@pytest.mark.skipif(os.name == "nt", reason="Windows renames no folder that a program is in")
def test_the_server_reads_a_copy_that_has_taken_its_projects_place(monkeypatch):
    outside = Path.cwd()
    run("init", "served")
    monkeypatch.chdir("served")
    with serving() as (address, _):
        monkeypatch.chdir(outside)
        Path("served").rename("old")
        shutil.copytree("old", "served")
        edit("served/materials/waspaloy.toml", '"160 ksi"', '"115 ksi"')
        assert b"103.2" in fetch(address, "/order.md?text=1/2-13+Waspaloy")[2]


@pytest.mark.parametrize("key", ['caution = "Mind it."', 'open_question = "Is it?"', None])
def test_a_caution_a_question_or_a_draft_is_never_green(client, key):
    path = Path("materials/nitronic-60.toml")
    text = path.read_text("utf-8")
    write(path, text.replace("[k]", f"{key}\n[k]") if key else text.replace("50 ksi", "45 ksi"))
    state = reading(client, text="1/2-13 Nitronic 60")
    assert (state["items"][0]["look"], state["settled"]) == ("doubt", False)
