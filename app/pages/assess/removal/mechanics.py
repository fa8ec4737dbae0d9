"""The clothing, and the user's further mechanics."""

from itertools import count

from reachbay.app.document import Document
from reachbay.app.widgets.forms.binding import at, following
from reachbay.app.widgets.forms.form import RecordForm
from reachbay.app.widgets.layout import column, row
from reachbay.app.widgets.panel import Panel
from reachbay.app.widgets.text import Choice, Label, button
from reachbay.core.model.mechanic import Mechanic, ReachSettings
from reachbay.core.model.paths import Path
from reachbay.core.model.project import Project
from reachbay.core.present.reach.words import capital, who

_BUILT_IN = ("a woman of the 5th percentile", "a man of the 95th percentile")


class MechanicsEditor(Panel):
    """The built-in mechanics can be looked at and copied; the copies can be changed."""

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.clothing = RecordForm(document, ReachSettings, at("reach"), ["clothing"])
        self.chosen, self._about = Choice("Mechanic"), Label("", "muted", wrap=True)
        self.add_button = button("Add a copy", self._add, "A further mechanic, whose sizes you can change.")
        self.remove_button = button("Remove", self._remove)
        self.sizes = RecordForm(document, Mechanic, following(self._path), subject="the mechanic")
        tools = row((self.chosen, 1), self.add_button, self.remove_button)
        column(self.clothing, tools, self._about, self.sizes, on=self)
        self.chosen.activated.connect(self.invalidate)
        self.chosen.activated.connect(self.sizes.invalidate)

    def _path(self, project: Project) -> Path | None:
        index = (self.chosen.value or 0) - len(_BUILT_IN)
        return ("reach", "mechanics", index) if 0 <= index < len(project.reach.mechanics) else None

    def refresh(self) -> None:
        reach = self.document.project.reach
        self.chosen.offer(dict(enumerate(reach.names)))
        further = self._path(self.document.project) is not None
        if not further:
            mechanic = reach.mechanic(reach.names[self.chosen.value])
            self._about.setText(
                f"{capital(who([mechanic.name]))} is {_BUILT_IN[self.chosen.value]} (ANSUR II), "
                f"with {mechanic.upper_arm + mechanic.forearm:g} cm from shoulder to grip."
            )
        self._about.setVisible(not further)
        self.sizes.setVisible(further)
        self.remove_button.setVisible(further)

    def _add(self) -> None:
        reach = self.document.project.reach
        name = next(
            f"Mechanic {n}" for n in count(len(reach.names) + 1) if f"Mechanic {n}" not in reach.names
        )
        copy = reach.mechanic(reach.names[self.chosen.value]).changed(name=name)
        if self._write("Add mechanic", [*reach.mechanics, copy]):
            self.chosen.choose(len(reach.names))
            self.invalidate()
            self.sizes.invalidate()

    def _remove(self) -> None:
        mechanics = list(self.document.project.reach.mechanics)
        del mechanics[self.chosen.value - len(_BUILT_IN)]
        self._write("Remove mechanic", mechanics)

    def _write(self, name: str, mechanics: list[Mechanic]) -> bool:
        return self.document.attempt(name, lambda p: p.changed(reach=p.reach.changed(mechanics=mechanics)))
