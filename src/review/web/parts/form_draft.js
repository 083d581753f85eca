// A form file in the making: the pages of a blank, each with its items.

/** @import { Box, Place } from "../lib/types.js" */

/**
 * @typedef {{id: string, options: Place[], multiple?: boolean, optional?: boolean}} DraftItem
 * @typedef {{url: string, width: number, height: number, candidates: Box[], items: DraftItem[]}} DraftPage
 * @typedef {{id: string, pages: (Omit<DraftPage, "items"> & {marking: string, items: Box[][]})[]}} Blank
 */

const SNAP_REACH = 3; // Millimetres.
const USUAL_BOX = 3.5;

/**
 * The value of an option by its position. Nothing is read from the paper, so there is none until a person
 * has said how values start.
 * @param {string} first "0", "1", "a", "A" or "". @param {number} index
 */
export function nthValue(first, index) {
  if (!first) return "";
  return /\d/.test(first) ? String(Number(first) + index) : String.fromCharCode(first.charCodeAt(0) + index);
}

/** @param {Blank[]} blanks @returns {DraftPage[]} */
export function draftPages(blanks) {
  let number = 0;
  return blanks
    .flatMap(({ pages }) => pages)
    .map((page) => ({
      ...page,
      items: page.items.map((boxes) => ({
        id: String(++number),
        options: boxes.map((at) => ({ value: "", at })),
      })),
    }));
}

/** @param {DraftPage[]} pages */
export function freeItemId(pages) {
  return String(1 + Math.max(0, ...pages.flatMap(({ items }) => items).map(({ id }) => parseInt(id) || 0)));
}

/** The printed box or character near a point, or else a plain box there. @returns {Box} */
export function boxNear(/** @type {DraftPage} */ page, /** @type {number} */ x, /** @type {number} */ y) {
  const distance = (/** @type {Box} */ box) => Math.hypot(box[0] + box[2] / 2 - x, box[1] + box[3] / 2 - y);
  const [nearest] = page.candidates.toSorted((a, b) => distance(a) - distance(b));
  if (nearest && distance(nearest) < SNAP_REACH) return [...nearest];
  const corner = (/** @type {number} */ centre, /** @type {number} */ room) =>
    Math.max(0, Math.min(centre - USUAL_BOX / 2, room - USUAL_BOX));
  return [corner(x, page.width), corner(y, page.height), USUAL_BOX, USUAL_BOX];
}

/** Where an item's next option is likely to be: one more step of its last two. @param {Box[]} boxes */
export function nextSpot(boxes) {
  const [x, y, width, height] = boxes.at(-1) ?? [20, 20, 0, 0];
  const [beforeX, beforeY] = boxes.at(-2) ?? [x, y - 6];
  return [2 * x - beforeX + width / 2, 2 * y - beforeY + height / 2];
}

/** @param {DraftPage[]} pages @param {{name: string, marking: string, instrument: string}} about */
export function formFile(pages, { name, marking, instrument }) {
  const items = pages.flatMap((page, index) =>
    page.items.map(({ id, multiple, optional, options }) => ({
      id,
      page: index + 1,
      multiple: Boolean(multiple),
      ...(optional && { optional }),
      options: options.map(({ value, at }) => ({
        value,
        at: at.map((mm, i) => Number((mm / (i % 2 ? page.height : page.width)).toFixed(5))),
      })),
    })),
  );
  items.sort((a, b) => a.page - b.page || a.id.localeCompare(b.id, "en", { numeric: true }));
  return JSON.stringify({ name, marking, ...(instrument && { instrument }), items }, null, 1);
}

/**
 * In one row or column, a box added between two others takes the value of its place.
 * @param {Place[]} options
 */
export function keepInPrintedOrder(options) {
  const values = options.map(({ value }) => value);
  for (const [along, across] of [
    [0, 1],
    [1, 0],
  ]) {
    if (options.some(({ at }) => Math.abs(at[across] - options[0].at[across]) > SNAP_REACH)) continue;
    options.sort((a, b) => a.at[along] - b.at[along]).forEach((option, i) => (option.value = values[i]));
    return;
  }
}
