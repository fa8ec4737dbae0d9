from reachbay.core.model.record import Record


class CostInputs(Record):
    pass
