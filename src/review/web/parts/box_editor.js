import { fill, h, setAttributes, svg } from "../lib/dom.js";
import { labelSpot, plate, rectAround } from "./figure.js";
/** @import { Place } from "../lib/types.js" */

// In millimetres.
const NUDGE = 0.25;
const STRIDE = 2;
const SMALLEST = 1;
const HANDLE = 1;

/** @type {Record<string, number[]>} */
const ARROWS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

/** @typedef {{id: string, options: Place[], doubt?: string, field?: boolean}} Group An item, or a field. */

/**
 * A page whose boxes can be dragged, or moved with the arrow keys. It changes the places that it is given.
 */
export class BoxEditor {
  /** @type {{group: Group, place: Place | null} | null} With no place, the whole group is chosen. */
  chosen = null;
  /** @type {Map<Place | Group, SVGGElement>} */
  shapes = new Map();
  onChange = () => {};
  onChoose = () => {};
  /** @type {(x: number, y: number) => void} */
  onClickPaper = () => {};

  /** @param {{url: string, width: number, height: number}} page @param {Group[]} groups */
  constructor(page, groups) {
    this.page = page;
    this.groups = groups;
    this.canvas = svg("svg", { viewBox: `0 0 ${page.width} ${page.height}`, class: "editor" });
    this.element = h("div", "figure", h("img", { src: page.url, alt: "The blank page" }), this.canvas);
    this.canvas.addEventListener("click", (event) => {
      const { x, y } = this.pointOf(event);
      if (event.target === this.canvas) this.onClickPaper(x, y);
    });
    this.draw();
  }

  /** Call after adding or removing boxes. */
  draw() {
    this.shapes.clear();
    fill(
      this.canvas,
      this.groups
        .filter(({ options }) => options.length)
        .flatMap((group) => [
          !group.field && this.shape(group, null),
          ...group.options.map((place) => this.shape(group, place)),
        ]),
    );
    this.paint();
  }

  /** @param {Group} group @param {Place | null} place @param {ScrollLogicalPosition} block */
  focus(group, place, block = "center") {
    const shape = this.shapes.get(place ?? (group.field ? group.options[0] : group));
    shape?.focus({ preventScroll: true });
    shape?.scrollIntoView({ block });
  }

  /** @param {Group} group @param {Place | null} place */
  shape(group, place) {
    const name = group.field ? group.id : `Item ${group.id}${place ? `, option ${place.value}` : ""}`;
    const shape = svg("g", { tabindex: 0, role: "button", "aria-label": name });
    shape.addEventListener("focus", () => {
      this.chosen = { group, place };
      this.paint();
      this.onChoose();
    });
    shape.addEventListener("keydown", (event) => this.press(event));
    shape.addEventListener("pointerdown", (event) => this.drag(event, shape));
    this.shapes.set(place ?? group, shape);
    return shape;
  }

  paint() {
    for (const group of this.groups) {
      const boxes = group.options.map(({ at }) => at);
      const tone = (/** @type {Place | null} */ place) => {
        const chosen = this.chosen?.group === group && (this.chosen.place ?? place) === place;
        return `outline ${group.doubt ? "flagged" : "option"} ${chosen ? "current" : ""}`;
      };
      for (const place of group.options) {
        const shape = /** @type {SVGGElement} */ (this.shapes.get(place));
        const [x, y, width, height] = place.at;
        const spot = labelSpot(place.at, boxes, 3);
        setAttributes(shape, { class: tone(place) });
        fill(
          shape,
          svg("rect", rectAround(place.at, 0.2)),
          group.field
            ? svg("text", { x, y: y - 1.2, class: "name" }, group.id)
            : plate(place.value || "?", spot.x, spot.y, 2),
          this.chosen?.place === place &&
            svg("rect", { class: "handle", x: x + width, y: y + height, width: HANDLE, height: HANDLE }),
        );
      }
      const tag = this.shapes.get(group);
      if (!tag) continue;
      setAttributes(tag, { class: `${tone(null)} tag` });
      fill(tag, plate(group.id, Math.max(4, boxes[0][0] - 9), boxes[0][1] + boxes[0][3] / 2));
    }
  }

  /** Moves or resizes what is chosen, keeping it on the page. @param {number[]} by @param {boolean} resize */
  shift([dx, dy], resize) {
    if (!this.chosen) return;
    const within = (/** @type {number} */ value, /** @type {number} */ least, /** @type {number} */ most) =>
      Math.max(least, Math.min(value, most));
    for (const place of this.chosen.place ? [this.chosen.place] : this.chosen.group.options) {
      const [x, y, width, height] = place.at;
      const room = [this.page.width, this.page.height];
      place.at = resize
        ? [x, y, within(width + dx, SMALLEST, room[0] - x), within(height + dy, SMALLEST, room[1] - y)]
        : [within(x + dx, 0, room[0] - width), within(y + dy, 0, room[1] - height), width, height];
    }
    this.paint();
    this.onChange();
  }

  /** @param {KeyboardEvent} event */
  press(event) {
    const direction = ARROWS[event.key];
    if (!direction) return;
    event.preventDefault();
    this.shift(
      direction.map((unit) => unit * (event.shiftKey ? STRIDE : NUDGE)),
      event.ctrlKey || event.altKey,
    );
  }

  /** @param {MouseEvent} event */
  pointOf(event) {
    return new DOMPoint(event.clientX, event.clientY).matrixTransform(this.canvas.getScreenCTM()?.inverse());
  }

  /** @param {PointerEvent} start @param {SVGGElement} shape */
  drag(start, shape) {
    const resize = start.target instanceof Element && start.target.matches(".handle");
    let last = this.pointOf(start);
    start.preventDefault();
    shape.setPointerCapture(start.pointerId);
    shape.focus({ preventScroll: true });
    shape.onpointermove = (event) => {
      const now = this.pointOf(event);
      if (now.x !== last.x || now.y !== last.y) this.shift([now.x - last.x, now.y - last.y], resize);
      last = now;
    };
    shape.onlostpointercapture = () => (shape.onpointermove = null);
  }
}

export function editorHelp() {
  return h(
    "p",
    "muted small",
    "Drag a box, or an item's number to move all its boxes. By keyboard: Tab to it, " +
      "then arrows move, Shift+arrows move faster and Ctrl+arrows resize.",
  );
}

/** A printing's pages, one under another. @param {BoxEditor[]} editors */
export function editorStage(editors) {
  const sheets = editors.map((editor, i) =>
    h("figure", "sheet", h("figcaption", {}, `Page ${i + 1}`), editor.element),
  );
  return h("div", "stage", h("div", "strip", sheets));
}
