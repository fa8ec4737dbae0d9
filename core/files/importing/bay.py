"""Importing what describes a bay: a component table, a parts list, a connection sheet or a MATLAB file."""

from reachbay.core.files.importing.component_columns import COMPONENT_COLUMNS
from reachbay.core.files.importing.components import component_importer
from reachbay.core.files.importing.connections import connection_importer
from reachbay.core.files.importing.headers import Vocabulary
from reachbay.core.files.importing.reader import Importer, attempt
from reachbay.core.files.importing.source import Source, open_source
from reachbay.core.files.storage import PathLike
from reachbay.core.model.project import Project

_IN_A_CONNECTION_SHEET = {"id", "name", "connected", "connection_count"}


def import_components(project: Project, path: PathLike) -> tuple[Project, list[str]]:
    """The project with a file's components and connections, and notes on what was filled in or left out.

    The file is a component table or parts list (CSV, TSV, XLSX), a connection sheet or a MATLAB file.
    Raises InputError with every faulty row and column.
    """
    source = open_source(path)
    tried = attempt(bay_importer(project, source), source)
    return tried.result(), tried.notes


def bay_importer(project: Project, source: Source) -> Importer[Project]:
    """A table is a connection sheet if it describes no component and holds little but the project's ids."""
    vocabulary = Vocabulary(COMPONENT_COLUMNS)
    if all(vocabulary.header(sheet).keys <= _IN_A_CONNECTION_SHEET for sheet in source.sheets):
        ids = {component.id for component in project.with_parts()}
        for sheet in source.sheets:
            filled = ([str(cell) for cell in row if cell] for row in sheet.rows[:100])
            linked = [cells for cells in filled if len(cells) > 1 and cells[0] in ids]
            if linked and sum(c[1].replace(",", " ").split()[0] in ids for c in linked) * 2 >= len(linked):
                return connection_importer(project)
            if "connected" in vocabulary.header(sheet).keys:
                return connection_importer(project)
    return component_importer(project)
