"""The body and the attachments of an email."""

import re
from collections.abc import Iterator
from email import message_from_bytes, policy
from email.message import EmailMessage
from pathlib import Path
from typing import Any, NamedTuple

from generator.errors import error

_MOST_PARTS = 200
# In a flowed text, a line that ends in a space goes on in the next, which may repeat its quotes.
_SOFT_BREAK = re.compile(r"(?<!^--) \r?\n>* ?", re.MULTILINE)


class MailPart(NamedTuple):
    """One text or attachment of an email."""

    name: str  # of an attachment; empty for what the email itself shows
    data: bytes  # a text is in UTF-8, if its email says which encoding it has
    is_html: bool = False


def mail_parts(data: bytes, path: Path) -> list[MailPart]:
    """Return the subject, the body and then each attachment. An attached email is opened too."""
    if data.lower().count(b"\ncontent-type:") > _MOST_PARTS:
        raise error(f"is an email of over {_MOST_PARTS} parts. Save its attachment instead.", path)
    try:
        return list(_parts(message_from_bytes(data, policy=policy.default)))
    except Exception:  # a damaged header or an unknown encoding raises all kinds
        raise error("is not a readable email. Copy its text instead.", path) from None


def _parts(message: Any) -> Iterator[MailPart]:
    if message["Subject"]:
        yield MailPart("", f"Subject: {message['Subject']}".encode(errors="replace"))
    kind, name = message.get_content_type(), message.get_filename("")
    if kind == "multipart/alternative":  # the last is the richest, and keeps a table's cells
        texts = [each for each in message.iter_parts() if each.get_body(("html", "plain"))]
        yield from _parts(texts[-1])
    elif message.is_multipart():
        for part in message.get_payload():
            yield from _parts(part)
    elif name or kind not in ("text/plain", "text/html"):
        yield MailPart(name or f"an attachment ({kind})", _content(message), kind == "text/html")
    else:
        yield MailPart("", _content(message), kind == "text/html")


def _content(part: EmailMessage) -> bytes:
    """Mail programs label Windows-1252 as Latin-1 or ASCII, so those bytes are left as they are."""
    data = part.get_payload(decode=True)
    assert isinstance(data, bytes)
    charset = part.get_content_charset("us-ascii")
    if part.get_content_maintype() == "text" and charset not in ("us-ascii", "iso-8859-1"):
        data = part.get_content().encode()
    if str(part.get_param("format")).lower() == "flowed":
        gap = "" if str(part.get_param("delsp")).lower() == "yes" else " "
        data = _SOFT_BREAK.sub(gap, data.decode("latin-1")).encode("latin-1")
    return data
