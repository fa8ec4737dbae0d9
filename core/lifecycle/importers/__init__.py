"""Tables of tasks, subsystems and observed failure times, read into the lifecycle inputs."""

from reachbay.core.lifecycle.importers.failure_times import failure_time_importer
from reachbay.core.lifecycle.importers.subsystems import subsystem_importer
from reachbay.core.lifecycle.importers.tasks import task_importer

__all__ = ["failure_time_importer", "subsystem_importer", "task_importer"]
