"""A bay's components as subsystems of the lifecycle simulation."""

from collections.abc import Sequence

from reachbay.core.model.lifecycle import LifecycleInputs
from reachbay.core.model.lifecycle.reliability import Subsystem
from reachbay.core.worth.repairs import Repair

REPAIR_SPREAD = 0.5
"""Assumed, as in the A320-type case. It is the slow repairs that outlast a turnaround, not the mean one."""


def with_components(inputs: LifecycleInputs, repairs: Sequence[Repair]) -> LifecycleInputs:
    """With a subsystem for each component that can fail.

    The failure rate gives its mean life, and the planned repair its time and labour. A subsystem that stands
    for the component already keeps its other values; one whose component is gone is dropped.
    """
    earlier = {subsystem.bay_component: subsystem for subsystem in inputs.subsystems}
    subsystems = [subsystem for subsystem in inputs.subsystems if subsystem.bay_component is None]
    names = {subsystem.name for subsystem in inputs.subsystems}
    for repair in repairs:
        component = repair.component
        if not component.failure_rate:
            continue
        subsystem = earlier.get(component.id) or Subsystem(
            name=_free_name(f"Bay: {component.label}"[:190], names),
            bay_component=component.id,
            distribution="exponential",
            repair_spread=REPAIR_SPREAD,
        )
        mean_life, hours = round(min(1e6 / component.failure_rate, 1e12), 6), round(repair.minutes / 60, 6)
        subsystems.append(
            subsystem.changed(mean_life=mean_life, repair_time=hours, man_hours=repair.mechanics * hours)
        )
    gone = names - {subsystem.name for subsystem in subsystems}
    observed = [unit for unit in inputs.observed_failures if unit.subsystem not in gone]
    return inputs.changed(subsystems=subsystems, observed_failures=observed)


def _free_name(name: str, taken: set[str]) -> str:
    found, number = name, 1
    while found in taken:
        number += 1
        found = f"{name} ({number})"
    taken.add(found)
    return found
