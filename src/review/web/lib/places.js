import { query } from "./api.js";

/** A screen's address. @param {string} screen @param {Record<string, string | number>} parameters */
export function place(screen, parameters = {}) {
  return `#/${screen}${query(parameters)}`;
}

/** Shows a screen afresh, even the current one. @param {string} address */
export function go(address = location.hash) {
  if (address === location.hash) dispatchEvent(new HashChangeEvent("hashchange"));
  else location.hash = address;
}

/** Notes where the person is within a screen, for the Back button. @param {string} address */
export function remember(address) {
  history.replaceState(null, "", address);
}
