"""Text and XML as the geometry formats hold them."""

import codecs
from pathlib import Path
from typing import Any
from urllib.parse import unquote

from reachbay.core.errors import InputError


def decoded(content: bytes) -> str:
    """With one kind of line end. Only names can be outside ASCII, so a wrong code page misreads no number."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        text = content.decode("utf-16", "replace")
    else:
        try:
            text = content.decode("utf-8-sig")
        except UnicodeDecodeError:
            text = content.decode("cp1252", "replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def parsed_xml(content: bytes) -> Any:
    """The root element. No entity is resolved and nothing is fetched."""
    from lxml import etree

    parser = etree.XMLParser(resolve_entities=False, no_network=True, load_dtd=False)
    try:
        root = etree.fromstring(content.lstrip(b" \t\r\n"), parser)
    except etree.XMLSyntaxError as error:
        raise InputError(f"is cut off, damaged or not XML: {error.msg}") from None
    declared = root.getroottree().docinfo.internalDTD
    if next(root.iter(etree.Entity), None) is not None or (declared is not None and declared.entities()):
        raise InputError("uses XML entities, which are not resolved; save it with their values written out")
    return root


def linked_file(file: Path, link: str) -> Path:
    """The local file that a link means. An address, or a path on another machine, is never followed."""
    name = link.strip().removeprefix("file://").replace("\\", "/")
    if "://" in name or name.startswith("//") or "\0" in name:
        raise InputError(f"links to {link.strip()[:200]}, which is not fetched; put the file beside it")
    plain = file.parent / name
    return (
        plain if "%" not in name or name != unquote(name).replace(" ", "%20") else file.parent / unquote(name)
    )
