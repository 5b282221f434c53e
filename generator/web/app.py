"""The routes. None of them writes."""

import base64
import hashlib
import io
import re
import threading
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from dataclasses import asdict
from pathlib import Path
from urllib.parse import urlsplit

from flask import (
    Blueprint,
    Flask,
    Response,
    abort,
    current_app,
    jsonify,
    render_template,
    request,
    send_file,
)
from werkzeug.exceptions import HTTPException, RequestEntityTooLarge

from generator import limits
from generator.datasheet.engineering.units import TORQUE_UNITS
from generator.datasheet.formats import FORMATS
from generator.datasheet.formats.html import palette
from generator.datasheet.plan import NamedFile, make_plan
from generator.datasheet.sheet.brand import Brand
from generator.datasheet.sheet.brand_file import read_brand
from generator.errors import TorquesheetError, quoted
from generator.extract.text import shortened
from generator.files.project import PACKAGED, TEMPLATES, Project
from generator.orders.opening import open_order
from generator.web.live import LiveProject
from generator.web.order_form import answer_order_form
from generator.web.order_text import answer_order_text
from generator.web.query import (
    Mistakes,
    Query,
    in_format,
    order_in_format,
    planned_order,
    sheet_request,
)
from generator.web.sheet_form import answer_sheet_form

# A form sends a line feed as six bytes, and has other fields.
MOST_BODY_BYTES = 7 * limits.ORDER_BYTES

_NOTHING_ELSE = "default-src 'none'; base-uri 'none'"
_PAGE_POLICY = (
    f"{_NOTHING_ELSE}; script-src 'self'; style-src 'self'; connect-src 'self'; frame-src 'self'; "
    "img-src data:; form-action 'self'; frame-ancestors 'none'"
)
_HEADERS = {
    "Content-Security-Policy": _PAGE_POLICY,
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cross-Origin-Resource-Policy": "same-origin",
}
_MEDIA_TYPES = {
    "pdf": "application/pdf",
    "xlsx": "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
    "md": "text/markdown",
    "html": "text/html",
}
_SCRIPTS = "page", "shared", "order-form", "order-picker", "order-table", "order-text", "sheet-form"
_STYLE_ELEMENT = re.compile(rb"<style>(.*?)</style>", re.S)

_A_LONG_ORDER = 10_000  # characters
_LONG_ORDERS = threading.Lock()

page = Blueprint("page", __name__)  # opens even while the project is broken, so that it can say so
figures = Blueprint("figures", __name__)  # whatever depends on the materials


def create_app(project: Project, is_own_name: Callable[[str], bool]) -> Flask:
    """Make the application. It answers only to a host name that `is_own_name` accepts."""
    app = Flask(__name__, static_folder=None, template_folder="page")
    app.config["MAX_CONTENT_LENGTH"] = app.config["MAX_FORM_MEMORY_SIZE"] = MOST_BODY_BYTES
    app.extensions["project"] = LiveProject(project)
    app.before_request(lambda: _check_host(is_own_name))
    app.after_request(_add_headers)
    app.register_error_handler(Mistakes, _bad_query)
    app.register_error_handler(TorquesheetError, _broken_file)
    app.register_error_handler(HTTPException, _refused)
    app.register_blueprint(page)
    app.register_blueprint(figures)
    return app


@page.get("/")
def document() -> str:
    """Serve the page with both of its forms."""
    packaged = _live().project.packaged
    values = {"brand": _brand(), "units": TORQUE_UNITS, "packaged": packaged, "limits": limits}
    return render_template("page.html", **values)


@page.get("/page.css")
def style() -> Response:
    """Serve the page's style, in the brand's colours."""
    return Response(render_template("page.css", colours=palette(_brand())), mimetype="text/css")


@page.get(f"/<any{_SCRIPTS}:name>.js")
def script(name: str) -> Response:
    """Serve one of the page's scripts."""
    with current_app.open_resource(f"page/{name}.js") as file:
        return Response(file.read(), mimetype="text/javascript")


@figures.before_request
def require_the_materials() -> None:
    """Give no figure at all while the materials folder is away."""
    if _live().has_lost_its_materials:
        abort(503, "The project's materials folder cannot be reached. Try again once it is back.")


@figures.get("/answer")
def sheet_form_state() -> Response:
    """Answer the form for one alloy's sheet."""
    return jsonify(asdict(answer_sheet_form(_live(), _query())))


@figures.post("/proposal")
def order_proposal() -> Response:
    """Propose the rows for an order's text, and mark the parts of it."""
    return jsonify(vars(answer_order_text(_live().stock(), request.values.get("text", ""))))


@figures.post("/items")
def order_form_state() -> Response:
    """Answer the table of an order's items."""
    return jsonify(vars(answer_order_form(_live(), _query())))


@figures.get("/sheet/<name>")
def sheet(name: str) -> Response:
    """Serve the file that `build` would write."""
    id, _, format = name.rpartition(".")
    _check_format(format)
    stock = _live().stock()
    entries = stock.with_id(id)
    if not entries:
        abort(404, f"No material has the id {quoted(id)}.")
    wanted = sheet_request(_live().project, stock, stock.material(entries[0]), _query())
    [file] = make_plan(in_format(wanted, format)).files()
    return _download(file, format)


@figures.route("/order.<format>", methods=["GET", "POST"])
def schedule(format: str) -> Response:
    """Serve the file that `order` would write."""
    _check_format(format)
    with _in_its_turn(len(request.values.get("text") or request.values.get("rows", ""))):
        plan, is_checked = planned_order(_live().project, _live().stock(), _query())
        if plan.items and not is_checked:
            return _plain(400, "checked: compare the items with the order, and then add checked=1.")
        planned = order_in_format(plan, format).schedule()
        if planned is None:
            lines = ["text: no item has a torque, so there is no schedule."]
            lines += [f"{each.text}: {each.remarks}" for each in plan.scheduled]
            return _plain(400, *lines)
        [file] = planned.files()
    return _download(file, format)


@page.post("/opening")
def order_text() -> Response:
    """Give the text of the order in a file, which is the request's body. Nothing is stored."""
    request.max_content_length = limits.SHEET_BYTES
    name = Path(shortened(request.args.get("name", "")).replace("/", " ") or "The file")
    try:
        return jsonify(open_order(request.get_data(), name)._asdict())
    except TorquesheetError as failure:
        return _plain(400, *(f"{name} {each.message}" for each in failure.problems))


def _in_its_turn(characters: int) -> AbstractContextManager[object]:
    """Long orders are made one at a time, so that they leave room for short requests."""
    return _LONG_ORDERS if characters > _A_LONG_ORDER else nullcontext()


def _live() -> LiveProject:
    live: LiveProject = current_app.extensions["project"]
    return live


def _query() -> Query:
    """Return the fields of the address and of a posted form together."""
    return request.values.to_dict(flat=False)


def _brand() -> Brand:
    try:
        return read_brand(_live().project.templates.path("brand.toml"))
    except (TorquesheetError, OSError):
        return read_brand(PACKAGED / TEMPLATES / "brand.toml")


def _check_host(is_own_name: Callable[[str], bool]) -> None:
    try:
        # Flask's own request.host is empty for a computer's name such as SALES_PC.
        known = is_own_name(urlsplit(f"//{request.headers.get('Host', '')}").hostname or "")
    except ValueError:
        known = False
    if not known:
        abort(400, "The Host header does not name this server. Use the address that it printed.")


def _check_format(format: str) -> None:
    if format not in FORMATS:
        abort(404, f"There is no such format. End the address in .{', .'.join(FORMATS)}.")


def _download(file: NamedFile, format: str) -> Response:
    """Send a file. A page is shown, not saved, and may use only the styles that it came with."""
    is_page = format == "html"
    response = send_file(
        io.BytesIO(file.data),
        mimetype=_MEDIA_TYPES[format],
        as_attachment=not is_page,
        download_name=file.name,
    )
    styles = _STYLE_ELEMENT.findall(file.data) if is_page else []
    hashes = dict.fromkeys(base64.b64encode(hashlib.sha256(each).digest()) for each in styles)
    allowed = " ".join(f"'sha256-{each.decode()}'" for each in hashes) or "'none'"
    response.headers["Content-Security-Policy"] = (
        f"{_NOTHING_ELSE}; form-action 'none'; "
        f"style-src {allowed}; img-src data:; frame-ancestors 'self'"
    )
    return response


def _add_headers(response: Response) -> Response:
    for name, value in _HEADERS.items():
        response.headers.setdefault(name, value)
    response.headers["Cache-Control"] = "no-store"  # old figures must not come back
    return response


def _bad_query(found: Mistakes) -> Response:
    return _plain(400, *(f"{name}: {text}" for name, text in found.by_field.items()))


def _broken_file(failure: TorquesheetError) -> Response:
    return _plain(409, *map(_live().public, failure.problems))


def _refused(failure: HTTPException) -> Response:
    """Answer in plain text, with the headers that the status calls for, such as 405's Allow."""
    text = failure.description or failure.name
    if isinstance(failure, RequestEntityTooLarge):
        most = f"{limits.ORDER_BYTES // 1000} kB"
        if request.endpoint == "page.order_text":
            most = f"{limits.SHEET_BYTES // limits.MB} MB for a file"
        text = f"The order is over the limit of {most}. Split it."
    response = _plain(failure.code or 500, text)
    for name, value in failure.get_headers():
        response.headers.setdefault(name, value)
    return response


def _plain(status: int, *lines: str) -> Response:
    return Response("".join(f"{line}\n" for line in lines), status, mimetype="text/plain")
