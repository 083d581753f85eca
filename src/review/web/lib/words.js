/** @import { Brief, PageRef, Tally } from "./types.js" */

/** @type {Record<string, string>} */
const KIND_NAMES = {
  missing_subject: "No subject id",
  unknown_subject: "Subject not on the roster",
  unknown_visit: "Visit not on the roster",
  identity_conflict: "Ids that disagree",
  duplicate_visit: "Two forms for one visit",
  rescan: "Likely rescan",
  faint: "Faint mark",
  cancelled: "Cancelled mark",
  contradictory: "Contradictory pair",
  staff_total: "Staff score differs",
  spot_check: "Spot check differs",
};

/** A name such as "missing_page" in words. @param {string} name */
export function inWords(name) {
  return KIND_NAMES[name] ?? name.charAt(0).toUpperCase() + name.slice(1).replaceAll("_", " ");
}

/** @param {number} count @param {string} noun */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}

/** @param {Tally | null} tally */
export function tallyText(tally) {
  if (!tally) return "";
  return tally.low === tally.high ? String(tally.low) : `${tally.low}–${tally.high}`;
}

/** @param {PageRef} page */
export function pageName(page) {
  return page.page ? `${page.file}, page ${page.page}` : page.file;
}

/** @param {{subject: string, visit: string}} owner @param {PageRef} page */
export function ownerName({ subject, visit }, page) {
  return subject ? [subject, visit].filter(Boolean).join(" · ") : pageName(page);
}

/** @param {Brief} form */
export function formName(form) {
  return ownerName(form, form.source);
}

/** @param {string} moment ISO 8601. */
export function timeText(moment) {
  return `${moment.slice(0, 10)} ${moment.slice(11, 16)} UTC`;
}
