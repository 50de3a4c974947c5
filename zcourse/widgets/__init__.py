"""The small helper: a scene with its panels and controls, drawn still or live."""
