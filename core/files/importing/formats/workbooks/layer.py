"""What lies over the values of one sheet."""

from dataclasses import dataclass, field

from reachbay.core.errors import InputError
from reachbay.core.files.importing.formats.sheet import MOST_CELLS, TOO_LARGE, Aside, Place, Unreadable

UNCALCULATED = Unreadable(
    "=…",
    "is a formula with no stored result: it was never calculated; open the workbook in a spreadsheet, "
    "recalculate it and save it",
)


@dataclass
class Layer:
    """``formats`` has number formats in Excel's notation, ``merged`` the corners of ranges."""

    formats: dict[Place, str] = field(default_factory=dict)
    spoilt: dict[Place, Unreadable] = field(default_factory=dict)
    indents: dict[Place, int] = field(default_factory=dict)
    merged: list[tuple[Place, Place]] = field(default_factory=list)
    asides: list[Aside] = field(default_factory=list)
    hidden_rows: set[int] = field(default_factory=set)
    height: int = 0
    width: int = 0

    def reach(self, row: int, column: int) -> None:
        """Take in a filled cell. The values are read as a full rectangle, so one far cell can be too many."""
        self.height, self.width = max(self.height, row + 1), max(self.width, column + 1)
        if self.height * self.width > MOST_CELLS:
            raise InputError(TOO_LARGE)


def spreadsheet_error(code: str) -> Unreadable:
    return Unreadable(code, f"holds the spreadsheet error {code}")
