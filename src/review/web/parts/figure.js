import { button } from "../lib/controls.js";
import { fill, h, svg } from "../lib/dom.js";
import { pageName } from "../lib/words.js";
/** @import { Box, Outline, PageRef, Picture } from "../lib/types.js" */

const MOST_PRELOADED = 12;
const OUTLINE_GAP = 0.7; // Millimetres, like all sizes here.
const VEIL_INSET = 4;

// The server forbids caching, so it is the element itself that is kept.
/** @type {Map<string, HTMLImageElement>} */
const preloaded = new Map();

/** @param {Picture} picture */
export function preload({ url }) {
  if (preloaded.has(url)) return;
  const image = h("img", { src: url });
  image.decode().catch(() => preloaded.delete(url));
  preloaded.set(url, image);
  if (preloaded.size > MOST_PRELOADED) preloaded.delete([...preloaded.keys()][0]);
}

/** @param {Box} box @param {number} margin */
export function rectAround([x, y, width, height], margin) {
  return { x: x - margin, y: y - margin, width: width + 2 * margin, height: height + 2 * margin };
}

/** A short label on a plate. @param {string} text @param {number} x @param {number} y Of its centre. */
export function plate(text, x, y, size = 2.6) {
  const width = size * Math.max(1.3, 0.62 * text.length + 0.6);
  return svg(
    "g",
    { class: "plate" },
    svg("rect", { x: x - width / 2, y: y - 0.65 * size, width, height: 1.3 * size, rx: size / 4 }),
    svg("text", { x, y, "font-size": size }, text),
  );
}

/** Where a label keeps clear of the pen: left of a column, above a row. @param {Box} at @param {Box[]} all */
export function labelSpot([x, y, width, height], all, gap = 6) {
  const inRow = all.some((other) => other[0] !== x && Math.abs(other[1] - y) < height / 2);
  return inRow ? { x: x + width / 2, y: y - 0.75 * gap } : { x: x - gap, y: y + height / 2 };
}

/** @param {Outline} outline @param {string} tone A class. @param {Node | false} [label] */
export function outlined(outline, tone, label) {
  return svg(
    "g",
    { class: `outline ${tone}`, "data-item": outline.item },
    svg("rect", { ...rectAround(outline.at, OUTLINE_GAP), rx: 0.5 }),
    label,
  );
}

/** Pales what lies above and below the part that matters. @param {Picture} picture */
function veil({ region, focus }) {
  if (!region || !focus) return [];
  const [x, top, width, height] = region;
  return [
    [top, focus[1] + VEIL_INSET],
    [focus[1] + focus[3] - VEIL_INSET, top + height],
  ].map(([y, end]) => svg("rect", { class: "veil", x, y, width, height: Math.max(0, end - y) }));
}

/** A crop without its surroundings. @param {Picture} picture @returns {Picture} */
export function narrowed({ url, page, focus }) {
  return { url: url.replace(/box=.*/, `box=${focus?.join()}`), page, region: null, outlines: [] };
}

/** A picture with drawings over it, in millimetres. @param {Picture} picture @param {Node[]} drawings */
export function figure(picture, drawings = []) {
  const image = preloaded.get(picture.url) ?? h("img", { src: picture.url });
  image.alt = `Scan of ${pageName(picture.page)}`;
  const viewBox = picture.region?.join(" ");
  const element = h(
    "div",
    "figure",
    image,
    viewBox && svg("svg", { viewBox, "aria-hidden": "true" }, veil(picture), drawings),
  );
  image.onerror = () =>
    fill(element, h("p", "no-picture", `There is no picture of ${pageName(picture.page)}.`));
  return element;
}

/** @param {string} url @param {string} alt */
export function thumbnail(url, alt) {
  const image = h("img", { class: "thumbnail", src: `${url}&small`, alt, loading: "lazy" });
  image.onerror = () => image.replaceWith(h("div", "thumbnail no-picture", "No picture"));
  return image;
}

/** A whole page, which can be turned if it lies sideways. @param {PageRef} page @param {string} [key] */
export function wholePage(page, key) {
  const frame = h("div");
  let turns = 0;
  const show = () =>
    fill(frame, figure({ url: `${page.url}&turn=${turns}`, page, region: null, outlines: [] }));
  const turn = () => {
    turns = (turns + 1) % 4;
    show();
  };
  show();
  return h(
    "figure",
    "sheet",
    h("figcaption", {}, h("span", {}, pageName(page)), button("Turn", turn, { key, class: "quiet" })),
    frame,
  );
}

/** Whole pages, one below the other. @param {Picture[]} pages */
export function pageStrip(pages) {
  return h(
    "div",
    { class: "strip", tabindex: 0, role: "group", "aria-label": "The form's pages" },
    pages.map(({ page }) => wholePage(page)),
  );
}
