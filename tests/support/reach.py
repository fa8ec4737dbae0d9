"""Replays a pose against the rules. It shares no code with the search, and works in plain floats."""

import math
from itertools import product

SIZES = {
    "small": (77.4, 46.8, 16.75, 28.3, 27.8, 17.9, 10.25, 4.1, 3.7, 8.9),
    "large": (98.5, 56.1, 22.35, 36.5, 35.5, 20.7, 14.9, 6.25, 5.0, 10.6),
}
"""Hip height, trunk, shoulder, upper arm, forearm, neck to eye; radii of trunk, arm, hand and head."""
TOLERANCE = 1e-6
FAR = 1e4


def minus(a, b):
    return [x - y for x, y in zip(a, b, strict=True)]


def angle(a, b):
    cosine = sum(x * y for x, y in zip(a, b, strict=True)) / math.hypot(*a) / math.hypot(*b)
    return math.degrees(math.acos(max(-1, min(1, cosine))))


def distance(start, end, box):
    """From a segment to a box. It is convex along the segment, so it is found by cutting off thirds."""

    def at(share):
        point = (a + share * (b - a) for a, b in zip(start, end, strict=True))
        return math.hypot(*(max(low - x, 0, x - high) for x, low, high in zip(point, *box, strict=True)))

    first, last = 0.0, 1.0
    for _ in range(60):
        left, right = (2 * first + last) / 3, (first + 2 * last) / 3
        first, last = (first, right) if at(left) <= at(right) else (left, last)
    return min(at(0), at(first), at(1))


def enters(start, end, radius, box):
    for a, b, low, high in zip(start, end, *box, strict=True):
        if min(a, b) - radius > high or max(a, b) + radius < low:
            return False
    return distance(start, end, box) < radius - TOLERANCE


def box_of(thing):
    return thing.position, [p + s for p, s in zip(thing.position, thing.size, strict=True)]


def walls(space, opening):
    """Sheets: five walls of the bay's size, and the opening's, which goes on for ever round its hole."""
    sheets = {}
    for axis, side in product(range(3), ("min", "max")):
        face, level = f"{'xyz'[axis]}_{side}", space.size[axis] * (side == "max")
        if face != opening.face:
            low, high = [0, 0, 0], list(space.size)
            low[axis] = high[axis] = level
            sheets[face] = low, high
            continue
        for across, start, size in zip(
            sorted({0, 1, 2} - {axis}), opening.position, opening.size, strict=True
        ):
            for span in ((-FAR, start), (start + size, FAR)):
                low, high = [-FAR] * 3, [FAR] * 3
                low[axis] = high[axis] = level
                low[across], high[across] = span
                sheets[f"skin {across} {span}"] = low, high
    return sheets


def face_centre(component, face):
    axis, sign = "xyz".index(face[0]), 1 if face.endswith("max") else -1
    outwards = [sign * (k == axis) for k in range(3)]
    centre = [
        p + s / 2 * (1 + o) for p, s, o in zip(component.position, component.size, outwards, strict=True)
    ]
    return centre, outwards


def faults(project, opening, component, found, sizes):
    """What is wrong with a pose. ``found`` has its face, pose, removed_first, platform and sees."""
    standing, *lengths, trunk_radius, arm_radius, hand_radius, head_radius = sizes
    space, opening = project.space, project.space.opening(opening)
    hip, neck, shoulder, elbow, grip, eye = found.pose
    centre, outwards = face_centre(project.component(component), found.face)
    ground = space.size[2] if opening.face == "z_max" else found.platform - space.working_height
    axis, spine = "xyz".index(opening.face[0]), minus(neck, hip)
    outside = hip[axis] - space.size[axis] if opening.face.endswith("max") else -hip[axis]
    bones = ((hip, neck), (neck, shoulder), (shoulder, elbow), (elbow, grip), (neck, eye))
    excesses = {
        "length": max(abs(math.dist(*bone) - length) for bone, length in zip(bones, lengths, strict=True)),
        "grip": math.dist(grip, [c + hand_radius * o for c, o in zip(centre, outwards, strict=True)]),
        "shoulders not square": abs(angle(spine, minus(shoulder, neck)) - 90),
        "head": angle(spine, minus(eye, neck)) - 45,
        "trunk": angle(spine, (0, 0, 1)) - 120,
        "elbow": 48 - angle(minus(shoulder, elbow), minus(grip, elbow)),
        "hip inside": -outside,
        "hip low": trunk_radius - (hip[2] - ground),
        "hip high": hip[2] - ground - standing,
    }
    wrong = [rule for rule, excess in excesses.items() if excess > TOLERANCE]
    boxes = walls(space, opening) | {f"keep-out {box.id}": box_of(box) for box in space.keep_outs}
    boxes |= {f"part {c.id}": box_of(c) for c in project.components if c.id not in found.removed_first}
    if opening.face != "z_max":
        boxes["ground"] = [-FAR] * 3, [FAR, FAR, ground]
    capsules = {
        "trunk": (hip, neck, trunk_radius),
        "shoulders": (shoulder, [2 * n - s for n, s in zip(neck, shoulder, strict=True)], arm_radius),
        "upper arm": (shoulder, elbow, arm_radius),
        "forearm": (elbow, grip, hand_radius),
        "head": (eye, eye, head_radius),
    }
    wrong += [
        f"{limb} in {name}" for limb, name in product(capsules, boxes) if enters(*capsules[limb], boxes[name])
    ]
    near_work = [c + 1e-3 * (e - c) for c, e in zip(centre, eye, strict=True)]
    if found.sees:
        wrong += [f"sight in {name}" for name, box in boxes.items() if enters(near_work, eye, 1e-5, box)]
    elif not any(enters(near_work, eye, 0.02, box) for box in boxes.values()):
        wrong.append("sees, though called blind")
    return wrong


def reach_faults(project, reach, sizes=None):
    """Of every pose in an answer."""
    sizes = sizes or SIZES[reach.mechanic]
    return [
        f"{reach.mechanic} at {reach.component}: {fault}"
        for found in {*reach.faces, *reach.with_platform}
        if found.pose
        for fault in faults(project, reach.opening, reach.component, found, sizes)
    ]
