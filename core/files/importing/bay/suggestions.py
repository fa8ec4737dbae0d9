"""A guess at a component's type and system, from its name."""

import re
from collections.abc import Collection

from reachbay.core.files.importing.table.columns import plain

_TYPES = {
    "valve": "valve vlv regulator ventil",
    "pressure_switch": "switch transducer transmitter druckschalter",
    "pump": "pump edp acmp pumpe",
    "filter": "filter strainer separator",
    "reservoir": "reservoir accumulator tank bottle behalter speicher",
    "lights": "light lamp beacon leuchte",
    "digital": "recorder fdr cvr display concentrator router",
    "low_level_analogue": "sensor probe detector thermostat gauge",
    "high_level_analogue": "amplifier",
    "communications": "radio transceiver receiver transponder antenna coupler satcom vhf hf",
    "computer": "computer controller processor fmc fcc adc adiru ecu rechner",
    "power_supply": "supply battery converter inverter transformer rectifier charger tru psu batterie "
    "netzteil",
    "actuator": "actuator cylinder servo aktuator zylinder",
    "electromechanical_equipment": "relay contactor breaker solenoid relais",
    "mechanical_interconnection": "manifold hose pipe tube duct coupling linkage",
    "air_conditioner": "conditioner exchanger",
    "high_power_or_frequency": "radar magnetron",
    "electrical_interconnection": "harness cable connector junction busbar kabel",
    "liquid_cooling": "cooler chiller coldplate kuhler",
    "structure": "bracket frame rack tray shelf halter",
    "rotating_machinery": "fan blower motor generator compressor turbine gearbox lufter",
    "engine": "engine apu",
}
_SYSTEMS = {
    "pneumatic": r"pneu|\bair\b(?! data)|bleed|\bduct|oxygen|pressuri[sz]ation|luft",
    "hydraulic": r"hyd|\boil\b|\bfuel\b|fluid|\bcase (drain|filter)|\breturn filter",
}
_SYSTEM_OF_TYPE = dict.fromkeys(("pump", "reservoir", "filter"), "hydraulic") | dict.fromkeys(
    (
        *("lights", "digital", "low_level_analogue", "high_level_analogue", "communications", "computer"),
        *("power_supply", "high_power_or_frequency", "electrical_interconnection"),
    ),
    "electronic",
)
_AFTER_THE_NOUN = re.compile(r"[,(]|\s(for|of|with|für)\s", re.IGNORECASE)
_SHORTEST_ENDING = 5


def suggested_type(name: str, library: Collection[str]) -> str | None:
    """The last telling word decides, as in "pump controller"; but the first part of "Valve, pump bypass"."""
    known = {word: kind for kind, words in _TYPES.items() if kind in library for word in words.split()}
    known |= {plain(kind): kind for kind in library}
    for part in (_AFTER_THE_NOUN.split(name)[0], name):
        words = [plain(word) for word in re.findall(r"[^\W\d_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", part))]
        for end in range(len(words), 0, -1):
            for word in (
                "".join(words[max(end - 2, 0) : end]),
                words[end - 1],
                words[end - 1].removesuffix("s"),
            ):
                if word in known:
                    return known[word]
            endings = (
                word for word in known if len(word) >= _SHORTEST_ENDING and words[end - 1].endswith(word)
            )
            if ending := next(endings, None):  # Absperrventil
                return known[ending]
    return None


def suggested_system(name: str, kind: str | None = None) -> str | None:
    """A computer is electronic whatever it controls. A valve needs a word that tells."""
    of_type = _SYSTEM_OF_TYPE.get(kind or "")
    named = (system for system, pattern in _SYSTEMS.items() if re.search(pattern, name, re.IGNORECASE))
    return of_type if of_type == "electronic" else next(named, of_type)
