import { h, svg } from "../lib/dom.js";
import { counted, inWords } from "../lib/words.js";

/** @typedef {{name: string, counts: number[], bands: {name: string, from: number, to: number}[]}} Spread */

const WIDTH = 600;
const TOP = 20;
const BASE = 112;

/** A bar that fills `share` of its track. @param {number} share */
export function meter(share) {
  const bar = h("span");
  bar.style.width = `${100 * share}%`;
  return h("span", { class: "meter", "aria-hidden": "true" }, bar);
}

/** The number of forms at each total, over the severity bands. @param {Spread} spread */
export function spreadChart({ name, counts, bands }) {
  const step = WIDTH / counts.length;
  const most = Math.max(...counts);
  const sum = (/** @type {number[]} */ some) => some.reduce((a, b) => a + b, 0);
  const within = bands.map((band) => sum(counts.slice(band.from, band.to + 1)));
  const shading = bands.flatMap((band, i) => {
    const width = (band.to - band.from + 1) * step;
    const x = band.from * step + width / 2;
    return [
      svg("rect", { class: i % 2 ? "band" : "band tinted", x: band.from * step, y: 0, width, height: BASE }),
      svg("text", { x, y: BASE + 15 }, inWords(band.name)),
      svg("text", { x, y: BASE + 30 }, `${band.from}–${band.to}`),
      svg("text", { x, y: TOP - 6, class: "strong" }, within[i].toLocaleString("en")),
    ];
  });
  const bars = counts.map((count, total) => {
    const height = Math.max(1, (count / most) * (BASE - TOP));
    return (
      count > 0 &&
      svg(
        "rect",
        { class: "bar", x: (total + 0.1) * step, y: BASE - height, width: 0.8 * step, height },
        svg("title", {}, `Total ${total}: ${counted(count, "form")}`),
      )
    );
  });
  const label = `${name}: ${bands.map((band, i) => `${within[i]} ${inWords(band.name)}`).join(", ")}`;
  return h(
    "div",
    {},
    h("p", {}, h("b", {}, name), h("span", "muted", ` · ${counted(sum(counts), "form")} with a total`)),
    svg(
      "svg",
      { class: "chart", viewBox: `0 0 ${WIDTH} ${BASE + 36}`, role: "img", "aria-label": label },
      shading,
      bars,
    ),
  );
}
