"""ODS, which stores beside each value the text that it shows."""

import math
import re
from collections.abc import Iterator
from itertools import product
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from reachbay.core.files.importing.formats.sheet import Aside, Place
from reachbay.core.files.importing.formats.workbooks.layer import UNCALCULATED, Layer, spreadsheet_error

_SHOWN = re.compile(r"(\D*?)([.,]?\d(?:[\d.,'’\s]*\d)?(?:E[+-]?\d+|/\d+)?)(.*)")


def ods_layers(archive: ZipFile) -> dict[str, Layer]:
    """By sheet name."""
    layers, layer, row = {}, Layer(), 0
    with archive.open("content.xml") as file:
        for _, element in iterparse(file):
            tag = element.tag.rpartition("}")[2]
            if tag == "table-row":
                traits = _traits(element)
                rows = range(row, row := row + int(traits.get("number-rows-repeated", 1)))
                for columns, cell in _filled(element):
                    layer.reach(rows[-1], columns[-1])
                    for place in product(rows, columns):
                        _read_cell(layer, place, cell)
                    if traits.get("visibility") in ("collapse", "filter"):
                        layer.hidden_rows.update(rows)
                element.clear()
            elif tag == "table":
                layers[_traits(element).get("name", "")], layer, row = layer, Layer(), 0
    return layers


def _traits(element: Element) -> dict[str, str]:
    return {name.rpartition("}")[2]: value for name, value in element.attrib.items()}


def _filled(row: Element) -> Iterator[tuple[range, Element]]:
    column = 0
    for cell in row:
        traits = _traits(cell)
        columns = range(column, column := column + int(traits.get("number-columns-repeated", 1)))
        if len(cell) or traits.keys() & {"formula", "value-type"}:
            yield columns, cell


def _read_cell(layer: Layer, place: Place, cell: Element) -> None:
    traits = _traits(cell)
    kind, shown = traits.get("value-type"), " ".join("".join(p.itertext()) for p in cell.iterfind("{*}p"))
    down, across = (int(traits.get(f"number-{along}-spanned", 1)) - 1 for along in ("rows", "columns"))
    if down or across:
        layer.merged.append((place, (place[0] + down, place[1] + across)))
    for comment in cell.iterfind("{*}annotation"):
        layer.asides.append(Aside("\n".join("".join(p.itertext()) for p in comment.iterfind("{*}p")), place))
    if kind == "error":
        layer.spoilt[place] = spreadsheet_error(shown)
    elif "formula" in traits and cell.find("{*}p") is None and traits.get("value", "0") == "0":
        layer.spoilt[place] = UNCALCULATED
    elif kind == "time":
        hours = re.match(r"PT0*(\d+)H", traits.get("time-value", ""))
        begins_with_hours = hours and re.fullmatch(rf"0*{hours[1]}:\d\d", shown)
        layer.formats[place] = "h:mm" if begins_with_hours else "h:mm:ss"
    elif kind == "percentage":
        layer.formats[place] = "0%"
    elif "value" in traits and (parts := _SHOWN.fullmatch(shown)) and (parts[1] or parts[3]):
        before, after = ("".join(f"\\{letter}" for letter in parts[side]) for side in (1, 3))
        layer.formats[place] = f"{before}0{',' * _thousands(float(traits['value']), parts[2])}{after}"


def _thousands(value: float, digits: str) -> int:
    """How often the value was divided by 1,000 to be shown."""
    plain = [re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".") for mark in ".,"]
    readings = [float(text) for text in plain if text.count(".") < 2]

    def is_shown(count: int) -> bool:
        return any(math.isclose(abs(value) / 1000**count, r, rel_tol=0.05, abs_tol=0.5) for r in readings)

    return 0 if re.search("[E/]", digits) else next(filter(is_shown, range(3)), 0)
