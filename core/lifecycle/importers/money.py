"""The columns of labour and material, which tasks and subsystems share."""

from reachbay.core.files.importing.table.columns import names
from reachbay.core.files.importing.table.rows import Rows
from reachbay.core.model.numbers import format_number

MAN_HOURS = names("MH, M/H, MMH, man hours, man hrs, labor, effort, labour hours, labor hours")
MATERIAL = names("material cost, material costs, materials")


def convert_currency(rows: Rows, *keys: str) -> None:
    """The lifecycle is in USD throughout."""
    if not (foreign := sorted(rows.currencies - {"USD"})):
        return
    key = next((key for key in keys if key in rows.places), None)
    if len(rows.currencies) > 1:
        rows.fault(None, key, f"the table mixes the currencies {' and '.join(sorted(rows.currencies))}")
    elif rate := rows.ask_number("exchange", f"1 {foreign[0]} is, in USD"):
        rows.note(f"Converted {foreign[0]} to USD at {format_number(rate)}.")
        for row in rows:
            for name in row.values.keys() & keys:
                rows.derive(row, name, name, row.values[name] * rate)
    else:
        rows.fault(None, key, f"is in {foreign[0]}, but the lifecycle is in USD; give the exchange rate")
