"""The routes for an order, and what the page is told of one."""

import json
import os
import shutil
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from generator.datasheet.definitions.projects import find_project
from generator.web import app
from tests.running import FORMATS, edit, run, snapshot, write
from tests.web.serving import fetch, serving

ORDER = "50 pcs 1/2-13 x 2 Nitronic 60\n5/8-11 x 2 17-4 PH\n¼-20 × ¾ F51"


def reading(client, text, **form):
    """Return the page's answer for the rows that a text proposes, once they are checked."""
    proposed = client.post("/proposal", data={"text": text}).json["rows"]
    return answer(client, [row["cells"] for row in proposed], **form)


def answer(client, rows, **form):
    return client.post("/items", data={"rows": json.dumps(rows), "checked": "1"} | form).json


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
        ({"rows": "[1]"}, "rows: cannot be read"),
        ({"rows": json.dumps([{"part": "x" * 401}])}, "row 1 has over 400 characters"),
        ({"rows": json.dumps([{}] * 2001)}, "2,000 items"),
        ({"text": ORDER, "rows": "[]"}, "text: is given beside rows"),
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


@pytest.mark.parametrize(
    "order", [{"text": "1/2-13 2205\nThanks"}, {"rows": '[{"alloy": "2205", "size": "1/2-13"}]'}]
)
def test_no_schedule_comes_before_the_check(client, order):
    refusal = client.post("/order.md", data=order)
    assert (refusal.status_code, "checked=1" in refusal.text) == (400, True)
    assert client.post("/order.md", data=order | {"checked": "1"}).status_code == 200


def test_the_page_is_told_no_torque_before_the_check(client):
    state = reading(client, ORDER, checked="0")
    assert [item["torques"] for item in state["items"]] == [[], [], []]
    assert (state["formats"], state["settled"]) == ([], False)


def test_a_choice_answers_its_question(client):
    state = reading(client, ORDER)
    assert [each["look"] for each in state["items"]] == ["good", "question", "good"]
    assert "Item 2: 5/8-11 x 2 in, 17-4 PH" in state["reply"]
    [choice] = state["items"][1]["questions"][0]["buttons"]
    state = answer(client, [{"size": "5/8-11"} | choice["sets"]])
    assert (state["settled"], state["reply"]) == (True, "")
    assert state["items"][0]["torques"][0]["torque"] == "276.1 ft-lbf"


def test_the_marked_pieces_are_the_whole_text(client):
    text = "Hello,\n5 pcs 1/2-13 2205 with care\nPTFE"
    pieces = client.post("/proposal", data={"text": text}).json["pieces"]
    assert "".join(words for _, words in pieces) == text
    marked = [piece for piece in pieces if piece[0]]
    assert marked == [["read", "5 pcs 1/2-13 2205 with"], ["term", "PTFE"]]


def test_a_computers_name_may_have_an_underscore(project):
    application = app.create_app(find_project(), lambda host: host == "sales_pc")
    assert application.test_client().get("/", headers={"Host": "SALES_PC:8000"}).status_code == 200


def test_a_choice_says_when_its_alloy_is_a_draft(client):
    [question] = reading(client, text="1/2-13 Inconel")["items"][0]["questions"]
    assert {"label": "Inconel 625 (draft)", "sets": {"alloy": "Inconel 625"}} in question["buttons"]


@pytest.mark.parametrize(("passes", "short"), [("3", True), ("30,70", True), ("30/70/100", False)])
def test_passes_that_end_short_of_the_torque_are_a_mistake(client, passes, short):
    state = reading(client, text="1/2-13 Nitronic 60", passes=passes)
    assert ("passes" in state["mistakes"], state["settled"]) == (short, not short)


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


def test_a_broken_file_that_may_hold_the_alloy_is_named(client):
    edit("materials/waspaloy.toml", "[k]", "[k")
    assert (
        "could not read waspaloy.toml"
        in client.get("/answer?alloy=N07001").json["mistakes"]["alloy"]
    )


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
        assert b"103.2" in fetch(address, "/sheet/waspaloy.md")[2]


@pytest.mark.parametrize("key", ['open_question = "Is it?"', None])
def test_a_question_or_a_draft_is_never_green(client, key):
    path = Path("materials/nitronic-60.toml")
    text = path.read_text("utf-8")
    write(path, text.replace("[k]", f"{key}\n[k]") if key else text.replace("50 ksi", "45 ksi"))
    state = reading(client, text="1/2-13 Nitronic 60")
    assert (state["items"][0]["look"], state["settled"]) == ("doubt", False)
