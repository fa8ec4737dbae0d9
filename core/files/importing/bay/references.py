"""Cells that name other components: lists such as ``1, 7`` and pairs such as ``2:3 3:7``."""

import json
import re
from collections import Counter
from collections.abc import Iterable, Mapping
from contextlib import suppress

from reachbay.core.files.importing.table.rows import Row, Rows, brief
from reachbay.core.files.importing.table.values import NOTHING

_QUOTED = r'"(?:[^"\\]|\\.)*"'
_WORD = rf'{_QUOTED}|[^\s,;:"]+'


def word(component_id: str) -> str:
    """An id as it is written in a list: in quotation marks, unless it is a plain word."""
    simple = re.fullmatch(r"\w[\w.-]*", component_id, re.ASCII)
    return component_id if simple else json.dumps(component_id)


def _unquoted(text: str) -> str:
    if text.startswith('"'):
        with suppress(ValueError):
            return str(json.loads(text))
    return text


def _as_number(text: str) -> str:
    """Spreadsheets turn 007 into 7 and 10001 into 10,001, and scripts turn 7 into 7.0."""
    if re.fullmatch(r"[1-9]\d{0,2}([,.'\s]\d{3})+", text):
        return re.sub(r"\D", "", text)
    return re.sub(r"^0*(\d+)(\.0*)?$", r"\1", text)


class References:
    """Finds components by id or, where that is unmistakable, by name.

    ``renamed`` leads from the ids in the table to those that its rows have got instead.
    """

    def __init__(
        self, rows: Rows, names: Mapping[str, str], renamed: Mapping[str, str] | None = None
    ) -> None:
        self._rows = rows
        others = [(other, key) for key, name in names.items() for other in {_as_number(key), name.casefold()}]
        uses = Counter(other for other, _ in others)
        self._ids = {other: key for other, key in others if other and uses[other] == 1} | {
            k: k for k in names
        }
        self._ids |= {text: new for old, new in (renamed or {}).items() for text in (_as_number(old), old)}

    def find(self, text: str) -> str | None:
        return self._ids.get(text) or self._ids.get(_as_number(text).casefold())

    def one(self, row: Row, key: str, text: str) -> str | None:
        found = self.find(text)
        if found is None:
            self._rows.fault(row, key, f"unknown component id '{brief(text)}'")
        return found

    def others(self, row: Row, key: str, start: str) -> list[str]:
        """The ids in a list. Zeros, dashes and words that only pad it are passed over."""
        texts = [t for t in self._entries(row.values.get(key, "")) if self.find(t) or not _is_padding(t)]
        if unknown := [f"'{brief(text)}'" for text in texts if self.find(text) is None]:
            self._rows.fault(row, key, f"unknown component id {', '.join(unknown[:10])}")
        found = [other for other in map(self.find, texts) if other is not None]
        if start in found:
            self._rows.fault(row, key, f"connects component '{start}' to itself")
        return found

    def _entries(self, text: str) -> Iterable[str]:
        for piece in re.findall(rf'{_QUOTED}|[^,;|\r\n"]+', text):
            piece = piece.strip()
            if piece.startswith('"') or self.find(piece) or piece.lower() in NOTHING:
                yield _unquoted(piece)
            else:
                yield from re.findall(r"[^\s/+&\[\](){}']+", piece)

    def pairs(self, row: Row, key: str) -> list[tuple[str, str]]:
        text = row.values.get(key, "")
        pair = rf"({_WORD})\s*:\s*({_QUOTED}|[^\s;:\"]*[^\s,;:\"])"
        if re.sub(pair, "", text).strip(" ,;") and not _is_padding(text):
            self._rows.fault(row, key, f"must be pairs such as 2:3, not '{brief(text)}'")
        return [(_unquoted(first), _unquoted(second)) for first, second in re.findall(pair, text)]


def _is_padding(text: str) -> bool:
    return text.lower() in (*NOTHING, "and", "und") or _as_number(text) == "0"
