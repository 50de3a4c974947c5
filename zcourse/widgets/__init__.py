"""The small helper: a scene with its panels and controls, drawn still or live.

To write a figure or a demo: `scene`, `controls`, `marks`, and the ready-made `panels`, `diagrams`, `response_curves`,
`captions` and `numeric`. To draw one: `layout` and `shapes`, then `svg` or `still` (matplotlib). To put one on a page:
`demo_view`, a `view` whose browser half is in `static/`, inside the widget of `live`.
"""
