"""Cost data for tests."""

from support.bays import bay

CHAPTERS = "ata,on_aircraft_mh,workshop_mh,material_cost,D1\n21,0.1,0.2,9,\n29,0.05,0.05,3,2\n"
"""At 70 a man-hour, 30 and 10 per flight hour; D1 doubles the second."""


def system(ata="29", on_aircraft_mh=0.1, workshop_mh=0.2, material_cost=9, **fields):
    return {
        "ata": ata,
        "on_aircraft_mh": on_aircraft_mh,
        "workshop_mh": workshop_mh,
        "material_cost": material_cost,
    } | fields


def study(*systems, project=None, **settings):
    return (project or bay()).changed(cost={"systems": systems, **settings})


def pair(known, project):
    return {"known": known, "project": project}
