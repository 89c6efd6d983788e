"""An invented IFC model: two storeys of 20 × 10 m, each with a workshop, a store and stairs."""

import math

import ifcopenshell
import ifcopenshell.guid


class Model:
    """Takes metres, and writes millimetres, turned by `angle` degrees."""

    def __init__(self, schema="IFC4", angle=0):
        self.file = file = ifcopenshell.file(schema=schema)
        self._east = math.cos(math.radians(angle)), math.sin(math.radians(angle)), 0.0
        self._context = file.createIfcGeometricRepresentationContext(
            None, "Model", 3, 1e-5, self._axes(0)
        )
        units = file.createIfcUnitAssignment(
            [file.createIfcSIUnit(None, "LENGTHUNIT", "MILLI", "METRE")]
        )
        self.add("IfcProject", UnitsInContext=units, RepresentationContexts=[self._context])

    def add(self, kind, **attributes):
        return self.file.create_entity(kind, GlobalId=ifcopenshell.guid.new(), **attributes)

    def _axes(self, z, east=(1.0, 0.0, 0.0)):
        file = self.file
        origin, up = file.createIfcCartesianPoint((0.0, 0.0, 1e3 * z)), (0.0, 0.0, 1.0)
        return file.createIfcAxis2Placement3D(origin, *map(file.createIfcDirection, (up, east)))

    def place(self, z):
        return self.file.createIfcLocalPlacement(None, self._axes(z, self._east))

    def block(self, kind, bounds, z, height, **attributes):
        file, (a, b, c, d) = self.file, (1e3 * n for n in bounds)
        corners = [file.createIfcCartesianPoint(p) for p in ((a, b), (c, b), (c, d), (a, d))]
        outline = file.createIfcPolyline([*corners, corners[0]])
        profile = file.createIfcArbitraryClosedProfileDef("AREA", None, outline)
        up = file.createIfcDirection((0.0, 0.0, 1.0))
        solid = file.createIfcExtrudedAreaSolid(profile, self._axes(0), up, 1e3 * height)
        body = file.createIfcShapeRepresentation(self._context, "Body", "SweptSolid", [solid])
        shape = file.createIfcProductDefinitionShape(None, None, [body])
        return self.add(kind, ObjectPlacement=self.place(z), Representation=shape, **attributes)

    def as_bytes(self):
        return self.file.to_string().encode()


def works(spaces=True, **how):
    model = Model(**how)
    outer = (-0.3, -0.3, 20.3, 0), (-0.3, 10, 20.3, 10.3), (-0.3, 0, 0, 10), (20, 0, 20.3, 10)
    for name, z in ("Ground", 0), ("Upper", 4):
        model.add("IfcBuildingStorey", Name=name, ObjectPlacement=model.place(z))
        for bounds in *outer, (11.9, 0, 12.1, 10):
            model.block("IfcWall", bounds, z, 4)
        model.block("IfcDoor", (11.9, 4, 12.1, 5), z, 2.1)
        model.block("IfcColumn", (6, 5, 6.4, 5.4), z, 4)
        for room, bounds in ("Workshop", (0, 0, 11.9, 10)), ("Bühne", (12.1, 0, 20, 10)):
            if spaces:
                model.block("IfcSpace", bounds, z, 3, Name="1", LongName=room)
    model.add("IfcBuildingStorey", Name="Roof", ObjectPlacement=model.place(8))
    model.block("IfcDoor", (3, -0.3, 6, 0), 0, 3)
    model.block("IfcStair", (0, 8, 5, 10), 0, 4)
    model.block("IfcFurnishingElement", (1, 1, 2, 2), 0, 1)
    return model
