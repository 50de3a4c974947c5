"""Point at a demo, and read what it has drawn."""

import re


def says(demo, latex):
    """Wait for a formula in the caption."""
    found = """([demo, latex]) => [...demo.querySelectorAll(".zc-caption math")]
      .some((piece) => piece.getAttribute("alttext")?.includes(latex))"""
    demo.page.wait_for_function(found, arg=[demo.element_handle(), latex])


def swipe(page, *points):
    touch = page.context.new_cdp_session(page)
    for kind, touched in (("Start", points[:1]), *(("Move", [point]) for point in points[1:]), ("End", [])):
        touch.send(
            "Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": [{"x": x, "y": y} for x, y in touched]}
        )


def centre(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def place(demo, point, reach=1.5):
    """Where a point of the first panel's plane is on the screen."""
    corners = """demo => {
      const svg = demo.querySelector(".zc-panel svg");
      const m = svg.ownerSVGElement.getScreenCTM(), [x, y, w] = [svg.x, svg.y, svg.width].map((v) => v.baseVal.value);
      return [m.e + m.a * x, m.f + m.d * y, m.a * w];
    }"""
    left, top, size = demo.evaluate(corners)
    return left + size * (point.real + reach) / (2 * reach), top + size * (reach - point.imag) / (2 * reach)


def samples(demo, panel=1):
    """The drawn samples, as heights above the axis in pixels."""
    path = demo.locator(".zc-panel").nth(panel).locator(".zc-stems").first.get_attribute("d")
    return [float(base) - float(tip) for base, tip in re.findall(r"M\S+ (\S+)L\S+ ([^M]+)", path)]
