"""Importing what describes a bay: a component table, a parts list, a connection sheet or a MATLAB file."""

import re

from reachbay.core.files.importing.bay.component_columns import COMPONENT_COLUMNS
from reachbay.core.files.importing.bay.components import component_importer
from reachbay.core.files.importing.bay.connections import connection_importer
from reachbay.core.files.importing.formats.sheet import Sheet
from reachbay.core.files.importing.formats.source import Source, open_source
from reachbay.core.files.importing.table.headers import Vocabulary
from reachbay.core.files.importing.table.reader import Importer, attempt
from reachbay.core.files.storage import PathLike
from reachbay.core.model.project import Project

_IN_A_CONNECTION_SHEET = {"id", "name", "connected", "connection_count"}


def import_components(project: Project, path: PathLike) -> tuple[Project, list[str]]:
    """The project with a file's components and connections, and notes on what was filled in or removed.

    The file is a component table or parts list (text or a workbook), a connection sheet or a MATLAB file.
    Raises InputError with every faulty row and column.
    """
    source = open_source(path)
    tried = attempt(bay_importers(project, source)[0], source)
    return tried.result(), tried.notes


def bay_importers(project: Project, source: Source) -> list[Importer[Project]]:
    """The likelier first: a table that describes no component and is mostly ids is a connection sheet."""
    vocabulary = Vocabulary(COMPONENT_COLUMNS)
    keys = {key for sheet in source.sheets for key in vocabulary.header(sheet).keys}
    ids = {component.id for component in project.with_parts()}
    lists_ids = "connected" in keys or any(_is_mostly_ids(sheet, ids) for sheet in source.sheets)
    both = [component_importer(project), connection_importer(project)]
    if source.is_matlab:
        return both[:1]
    return both[::-1] if lists_ids and keys <= _IN_A_CONNECTION_SHEET else both


def _is_mostly_ids(sheet: Sheet, ids: set[str]) -> bool:
    rows = [[str(cell) for cell in row if cell] for row in sheet.rows[:100] if any(row)]
    plain = [all(cell in ids or re.fullmatch(r"[\d\s,;.-]+|NaN", cell) for cell in row) for row in rows]
    return any(plain) and 2 * sum(plain) >= len(plain)
