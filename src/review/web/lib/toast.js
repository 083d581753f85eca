import { byId, fill, h } from "./dom.js";

const SHOWN_MS = 6000;
let timer = 0;

/** Says briefly that something was done. @param {string} text */
export function toast(text) {
  fill(byId("toast"), h("p", "toast", text));
  clearTimeout(timer);
  timer = setTimeout(() => fill(byId("toast")), SHOWN_MS);
}
