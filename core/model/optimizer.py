from reachbay.core.model.record import Record


class OptimizerSettings(Record):
    pass
