"""A number field takes a unit."""

from support.bays import example
from support.window import type_into


def test_a_form_converts_what_is_typed_and_refuses_another_kind_of_unit(window):
    window.document.select("component", ["9"])
    form = window.workspaces["Design"].inspector.component_form.main
    for entry, text in enumerate(("310 mm", "12 in", "3 kg")):
        type_into(form.editor("size", entry), text)
    assert window.document.project.component("9").size == (31, 30.48, example().component("9").size[2])
