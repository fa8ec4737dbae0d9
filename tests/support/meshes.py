"""Mesh and CPACS files for tests, and what a project says of its solids."""

import numpy as np
import trimesh

from reachbay.core.model.shapes import placed_meshes


def block(size, at=(0, 0, 0)):
    return trimesh.creation.box(bounds=[at, np.add(at, size)])


def blocks(*boxes):
    return trimesh.util.concatenate([block(*box) for box in boxes])


def open_case(size, wall=1, at=(0, 0, 0)):
    """A floor and four walls, which overlap."""
    x, y, z = size
    walls = [((x, y, wall), (0, 0, 0)), ((wall, y, z), (0, 0, 0)), ((wall, y, z), (x - wall, 0, 0))]
    walls += [((x, wall, z), (0, 0, 0)), ((x, wall, z), (0, y - wall, 0))]
    return blocks(*walls).apply_translation(at)


def write_glb(path, parts, units="cm"):
    """``parts`` gives a mesh by name. A name with a slash is a child of the name before it."""
    scene = trimesh.Scene()
    for name, mesh in parts.items():
        parent, _, last = name.rpartition("/")
        if parent and parent not in scene.graph.nodes:
            scene.graph.update(frame_to=parent, matrix=np.eye(4))
        if units:
            mesh.units = units
        scene.add_geometry(mesh, node_name=last, geom_name=last, parent_node_name=parent or None)
    path.write_bytes(scene.export(file_type="glb", tree_postprocessor=_without_world))
    return path


def _without_world(tree):
    """Older releases of trimesh put all under one node of their own."""
    roots = tree["scenes"][0]["nodes"]
    if tree["nodes"][roots[0]].get("name") == "world":
        roots[:] = tree["nodes"][roots[0]].pop("children")


def boxes(project):
    """By name: the position and the size."""
    return {component.name: (component.position, component.size) for component in project.components}


def solids_of(project):
    """The volume and the centre of mass, in CAD coordinates, of every mesh that is drawn."""
    found = []
    for thing in (*project.components, *project.space.structure):
        for surface, matrix in placed_meshes(project.cad, thing, project.space.origin):
            mesh = trimesh.Trimesh(surface.vertices, surface.triangles, process=False).apply_transform(matrix)
            found.append((abs(mesh.volume), *mesh.center_mass))
    return np.array(found)


def assert_same_solids(found, expected):
    assert len(found) == len(expected)
    for solid in expected:
        nearest = found[np.abs(found[:, 1:] - solid[1:]).sum(axis=1).argmin()]
        assert np.allclose(nearest[1:], solid[1:], atol=0.02) and np.isclose(nearest[0], solid[0], rtol=0.01)


def xyz(tag, x=0, y=0, z=0, attributes=""):
    return f"<{tag} {attributes}><x>{x}</x><y>{y}</y><z>{z}</z></{tag}>"


def write_cpacs(path, elements, components, connections=(), prologue=""):
    """``elements`` gives each one's content by uID; a component is (uID, element, further content)."""
    defined = "".join(
        f'<genericComponent uID="{key}"><name>{key}</name>{content}</genericComponent>'
        for key, content in elements.items()
    )
    installed = "".join(
        f'<component uID="{key}"><name>{key.title()}</name><systemElementUID>{element}</systemElementUID>'
        f"{content}</component>\n"
        for key, element, content in components
    )
    linked = "".join(
        f'<connection uID="link{number}"><name>Link</name><connectionType>hydraulic</connectionType>'
        f"<source><componentUID>{a}</componentUID></source><target><componentUID>{b}</componentUID></target>"
        "</connection>"
        for number, (a, b) in enumerate(connections)
    )
    path.write_text(
        f'{prologue}<cpacs><vehicles><aircraft><model uID="plane"><name>Plane</name><!-- kept -->'
        f'<systems><genericSystems><genericSystem uID="system"><name>System</name><components>{installed}'
        "</components></genericSystem></genericSystems></systems><systemArchitectures><systemArchitecture>"
        f"<connections>{linked}</connections></systemArchitecture></systemArchitectures></model></aircraft>"
        f"<systemElements><genericComponents>{defined}</genericComponents></systemElements>"
        "</vehicles></cpacs>",
        encoding="utf-8",
    )
    return path
