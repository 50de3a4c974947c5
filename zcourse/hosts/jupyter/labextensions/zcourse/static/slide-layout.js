// Which cells make each slide, and the size at which they fill the screen.

/** Type sizes on a screen of 1280 by 720, from the best to the smallest that a hall can read. */
const SIZES = [26, 25, 24, 23, 22, 21, 20];
/** A picture may shrink to this share of its full width before the type does. */
const ROOMY = 0.85;
const PICTURES = ".jp-RenderedImage img, .zc-picture";

/**
 * Each slide has its `cells`, the number of `steps` that reveal them, the `trail` of headings that it falls under,
 * and its `own` heading if it opens with one. The cells' slide types are Jupyter's usual ones.
 */
export function slidesOf(panel) {
  const slides = [], levels = [];
  for (const cell of panel.content.widgets) {
    const type = cell.model.getMetadata("slideshow")?.slide_type, isSkipped = ["skip", "notes"].includes(type);
    const text = cell.model.type === "markdown" ? cell.node.querySelector(".jp-RenderedMarkdown") : null;
    const headings = [...(text?.querySelectorAll(":scope > :is(h1, h2, h3)") ?? [])];
    const enter = (heading) => { levels.length = heading.tagName[1] - 1; levels.push(heading); };
    if (!slides.length || ["slide", "subslide"].includes(type)) {
      const own = headings[0] === text?.firstElementChild ? headings[0] : undefined;
      if (own) enter(own);
      slides.push({ cells: [], steps: 0, own, trail: levels.filter(Boolean) });
    }
    headings.forEach(enter);
    const slide = slides.at(-1);
    slide.steps += type === "fragment";
    slide.cells.push({ cell, step: slide.steps, isSkipped });
  }
  return slides;
}

/** Sets the largest type that leaves a picture its room, and gives the picture all the height that is left. */
export function fit(panel, isWhole) {
  const { node } = panel, { outerNode, viewportNode } = panel.content;
  const cells = panel.content.widgets.map((cell) => cell.node).filter((cell) => cell.dataset.zcourseSlide);
  const inside = (css) => cells.flatMap((cell) => [...cell.querySelectorAll(css)]).filter((each) => each.checkVisibility());
  const set = (name, pixels) => node.style.setProperty(`--zc-${name}`, `${pixels}px`);
  // Set on the panel, it would have the browser style every hidden cell again.
  const limitPictures = (pixels) => { for (const cell of cells) cell.style.setProperty("--zc-picture", `${pixels}px`); };
  const pictures = inside(PICTURES), scale = Math.min(innerWidth / 1280, innerHeight / 720), { scrollTop } = outerNode;
  const height = () => viewportNode.getBoundingClientRect().height;
  // A tall figure is larger beside its formula than under it.
  const [image] = inside(".jp-RenderedImage img");
  const isBeside = !isWhole && pictures.length === 1 && image?.naturalHeight > 0.5 * image?.naturalWidth && inside(".jp-RenderedMarkdown > :not(.zc-slide-own)").length > 0;
  set("unit", scale);
  set("board", outerNode.clientHeight - 12 * scale - inside(".zc-demo .zc-controls, .zc-with-working .zc-caption").reduce((sum, each) => sum + each.offsetHeight + 8 * scale, 0));
  // A demo asks Python for another layout when its type changes, so its size does not follow its content.
  const sizes = isWhole || inside(".zc-demo").length ? [22] : SIZES.filter((size) => size <= 22 || !inside(".zc-trial").length);
  function fits(size, beside) {
    const room = outerNode.clientHeight - 4;
    panel.toggleClass("zc-beside", beside);
    set("slide", size * scale);
    limitPictures(room);
    const full = Math.max(0, ...pictures.map((each) => each.getBoundingClientRect().height)), excess = height() - room;
    const left = beside || isWhole || excess <= 0 ? full : full - excess / (pictures.length || 1);
    limitPictures(Math.floor(Math.max(left, Math.min(full, 230 * scale))));
    const isWide = inside(".jp-RenderedMarkdown, .jp-RenderedLatex").some((each) => each.scrollWidth > each.clientWidth + 2);
    return height() <= room + 1 && left >= ROOMY * full && !isWide;
  }
  if (!(isBeside && sizes.slice(2).some((size) => fits(size, true)))) sizes.some((size) => fits(size, false));
  outerNode.scrollTop = scrollTop;
}
