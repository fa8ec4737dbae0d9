"""The import dialog's tree, preview and questions, and the answers that they hold."""

from dataclasses import replace

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QSplitter

from reachbay.app.cad.overlaps import OverlapList
from reachbay.app.cad.questions import Questions
from reachbay.app.cad.tree import PartTree
from reachbay.app.cad.trial import TONES, Answers, Trial
from reachbay.app.views.preview import Preview
from reachbay.app.widgets.layout import stacked
from reachbay.core.cad.assembly import Assembly
from reachbay.core.cad.importing.choices import KEEP_SPACE, Branches, Choices, Remedy
from reachbay.core.cad.importing.revision import Revision
from reachbay.core.cad.upright import Upright
from reachbay.core.model.project import Project
from reachbay.core.model.shapes import Source


class Workbench(QSplitter):
    changed = Signal()

    def __init__(
        self, project: Project, assembly: Assembly, source: Source | None, revision: Revision | None
    ) -> None:
        super().__init__(childrenCollapsible=False)
        self._revision, self._branches = revision, Branches.of(assembly, revision.roles if revision else {})
        self._steps: list[list[Remedy]] = [[]]
        self._settling = False
        self.tree, self.overlaps, self.preview = PartTree(self._branches), OverlapList(), Preview()
        self.questions = Questions(project, assembly, source)
        self._upright = Upright(assembly, self.questions.unit.value, self.questions.up.value)
        self.addWidget(stacked((self.tree, 1), self.overlaps))
        self.addWidget(stacked((self.preview, 1), self.questions))
        self.setSizes([580, 580])
        self.tree.changed.connect(self._set_branches)
        self.tree.selected.connect(self.preview.select)
        self.preview.picked.connect(lambda key: self.tree.select([key] if key else []))
        self.questions.changed.connect(self.changed)
        self.overlaps.pointed_at.connect(self.tree.select)
        self.overlaps.remedy_chosen.connect(
            lambda remedy: self._set_steps([*self._steps, [*self._steps[-1], remedy]])
        )
        self.overlaps.all_suggested.connect(
            lambda: self._set_steps([*self._steps, self._steps[-1]], settling=True)
        )
        self.overlaps.taken_back.connect(lambda: self._set_steps(self._steps[:-1] or [[]]))

    def _set_branches(self, branches: Branches) -> None:
        self._branches = branches
        self.changed.emit()

    def _set_steps(self, steps: list[list[Remedy]], settling: bool = False) -> None:
        """Each step holds all remedies so far, so that Undo takes back what one click did."""
        self._steps, self._settling = steps, settling
        self.changed.emit()

    def answers(self) -> Answers:
        """Raises InputError for a value that cannot be read."""
        asked = self.questions
        if (asked.unit.value, asked.up.value) != (self._upright.unit, self._upright.up):
            self._upright = Upright(self._upright.assembly, asked.unit.value, asked.up.value)
        choices = Choices(
            {}, asked.existing.value, asked.fit.value or KEEP_SPACE, self._steps[-1], values=asked.values()
        )
        choices = replace(choices, for_the_rest="suggested" if self._settling else None)
        return Answers(self._upright, self._branches, choices, self._revision, asked.fit_chosen)

    def show_trial(self, trial: Trial) -> None:
        if self._settling and trial.draft:
            self._steps[-1], self._settling = trial.draft.remedies, False
        faulty = {part.key for part in trial.parts if part.outlined}
        self.tree.show_roles(trial.choices.roles, trial.suggestions, faulty)
        self.overlaps.show_overlaps(trial.draft.overlaps if trial.draft else (), len(self._steps) > 1)
        self.questions.offer_spaces(trial.enclosures, trial.choices.fit)
        used = {part.tone for part in trial.parts}
        self.preview.show_parts(
            trial.parts, trial.space, {name: tone for name, tone in TONES.items() if tone in used}
        )
