"""What the panels of the Cost workspace share: the chosen chapter and factor, and the estimate."""

from PySide6.QtCore import QObject, Signal

from reachbay.app.document import Document
from reachbay.core.cost.estimate import CostEstimate, estimate_cost
from reachbay.core.errors import InputError
from reachbay.core.model.cost import CostSystem, FactorKey
from reachbay.core.model.paths import Path, with_value
from reachbay.core.model.project import Project

SYSTEMS = ("cost", "systems")


class CostCase(QObject):
    moved = Signal()
    """Another chapter or factor was chosen."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self.document = document
        self.factor: FactorKey = "D1"
        self._row = 0
        self._start_at_the_bay()
        document.opened.connect(self._start_at_the_bay)
        self._estimated: tuple[Project | None, CostEstimate | str] = (None, "")

    @property
    def row(self) -> int:
        """The chosen chapter's index, or -1 while there is none."""
        return min(self._row, len(self.document.project.cost.systems) - 1)

    @property
    def system(self) -> CostSystem | None:
        return self.document.project.cost.systems[self.row] if self.row >= 0 else None

    def choose(self, row: int, factor: FactorKey | None = None) -> None:
        if (row, factor or self.factor) != (self._row, self.factor):
            self._row, self.factor = max(row, 0), factor or self.factor
            self.moved.emit()

    def _start_at_the_bay(self) -> None:
        systems = self.document.project.cost.systems
        self.choose(next((row for row, system in enumerate(systems) if system.from_layouts), 0))

    def path(self, project: Project) -> Path | None:
        """To the chosen chapter, for a form's binding."""
        return (*SYSTEMS, self.row) if self.row >= 0 else None

    def with_system(self, project: Project, system: CostSystem) -> Project:
        return with_value(project, (*SYSTEMS, self.row), system)

    @property
    def estimate(self) -> CostEstimate | str:
        """The estimate, worked out once for each project, or a sentence on why there is none."""
        project = self.document.project
        if self._estimated[0] is not project:
            self._estimated = (project, _estimated(project))
        return self._estimated[1]


def _estimated(project: Project) -> CostEstimate | str:
    if not project.cost.systems:
        return "Add an ATA chapter above, or import a table of them, to see the cost here."
    try:
        return estimate_cost(project)
    except InputError as error:
        more = f" And {len(error.faults) - 1} more, marked red." if len(error.faults) > 1 else ""
        return f"No estimate. {error.faults[0]}{more}"
