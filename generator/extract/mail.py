"""The body and the attachments of an email."""

from collections.abc import Iterator
from contextlib import suppress
from email import message_from_bytes
from email.errors import MessageError
from email.header import decode_header, make_header
from email.message import Message
from pathlib import Path
from typing import NamedTuple

from generator.errors import error

_MOST_LINES, _MOST_PARTS = 400_000, 200  # the first is ample for 20 MB of attachments
_LONGEST_HEADER = 2_000
_RICH = "text/html", "multipart/related", "multipart/mixed"


class MailPart(NamedTuple):
    """One text or attachment of an email."""

    name: str  # of an attachment; empty for what the email itself shows
    data: bytes  # a text is in UTF-8, if its email says which encoding it has
    is_html: bool = False


def mail_parts(data: bytes, path: Path) -> list[MailPart]:
    """Return the subject, the body and then each attachment. An attached email is opened too."""
    lines = max(data.count(b"\n"), data.count(b"\r"))
    parts = max(data.lower().count(b"\ncontent-type:"), data.count(b"\n--") // 20)
    if lines > _MOST_LINES or parts > _MOST_PARTS:
        raise error("is an email with too many lines or parts. Save its attachment instead.", path)
    try:
        return list(_parts(message_from_bytes(data)))
    except (MessageError, ValueError, RecursionError):
        raise error("is not a readable email. Copy its text instead.", path) from None


def _parts(message: Message) -> Iterator[MailPart]:
    if message["Subject"]:
        yield MailPart("", f"Subject: {_decoded(str(message['Subject']))}".encode(errors="replace"))
    content = message.get_payload()
    if isinstance(content, list):
        parts = [each for each in content if isinstance(each, Message)]
        if message.get_content_subtype() == "alternative":  # the HTML keeps a table's cells
            richest = [each for each in parts if each.get_content_type() in _RICH]
            parts = richest[-1:] or parts[:1]
        for part in parts:
            yield from _parts(part)
        return
    kind, data = message.get_content_type(), message.get_payload(decode=True)
    data = data if isinstance(data, bytes) else b""
    charset = message.get_content_charset()
    if kind.startswith("text/") and charset:
        with suppress(LookupError, UnicodeError):  # then the encoding is told from the bytes
            data = data.decode(charset).encode()
    name = _decoded(message.get_filename(""))
    is_shown = kind in ("text/plain", "text/html") and not name
    yield MailPart("" if is_shown else name or f"an attachment ({kind})", data, kind == "text/html")


def _decoded(header: str) -> str:
    header = header[:_LONGEST_HEADER]
    with suppress(MessageError, LookupError, UnicodeError):
        header = str(make_header(decode_header(header)))
    return " ".join(header.split())
