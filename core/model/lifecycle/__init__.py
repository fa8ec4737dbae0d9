from reachbay.core.model.record import Record


class LifecycleInputs(Record):
    pass
