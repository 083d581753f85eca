// The shapes that the server sends; views.cpp and cards.cpp make them.

/**
 * @typedef {[x: number, y: number, width: number, height: number]} Box In millimetres.
 * @typedef {{value: number | null, low: number, high: number}} Tally
 * @typedef {{kind: string, reason: string}} Flag
 * @typedef {{id: string, file: string, page: number, url: string}} PageRef
 * @typedef {{item: string, value: string, at: Box}} Outline
 * @typedef {{url: string, page: PageRef, region: Box | null, focus?: Box, outlines: Outline[]}} Picture
 * @typedef {{total: Tally, severity: string}} Outcome
 * @typedef {{value: string, label: string, outcome?: Outcome}} Choice
 * @typedef {{label: string, items: string[], computed: Tally, field: string, staff: string | null}} ScoreRow
 * @typedef {{target: string, key: string, values?: string[], cannot_tell?: boolean, form?: string}} Decision
 * @typedef {{id: string, name: string}} Named
 */

/**
 * @typedef {object} Brief
 * @property {string} id
 * @property {string} subject
 * @property {string} visit
 * @property {string} date
 * @property {string} template
 * @property {string} instrument
 * @property {string} status
 * @property {boolean} not_performed
 * @property {string} excluded
 * @property {Tally | null} total
 * @property {string} severity
 * @property {number} open_flags
 * @property {boolean} open_alert
 * @property {PageRef} source
 * @property {number} page_count
 * @property {number} revision
 */

/**
 * @typedef {object} Card
 * @property {Brief} form A blind card has only its id and revision.
 * @property {"item" | "field" | "flag"} target
 * @property {string} key
 * @property {string} title
 * @property {Flag[]} flags
 * @property {Picture[]} pictures
 * @property {Picture[]} pages
 * @property {Choice[]} choices
 * @property {string[]} values
 * @property {string[]} suggestion
 * @property {string} [cursor]
 * @property {boolean} [safety]
 * @property {boolean} [multiple]
 * @property {Outcome} [unanswered]
 * @property {{id: string, values: string[], presence: string}} [partner]
 * @property {string} [field_kind]
 * @property {ScoreRow[]} [scores]
 * @property {{form: Brief, pages: Picture[], differing: string[]}[]} [related]
 */

/**
 * @typedef {{number: number, at: string, who: string, action: string, form: string, key: string,
 *   old: string, new: string, reason: string, undoes: number, undone_by: number}} Entry
 * @typedef {{id: string, form: string, subject: string, visit: string, page: PageRef, item: string,
 *   urgent: boolean, value: string | null, reason: string, acknowledged_by: string,
 *   acknowledged_at: string}} Alert
 * @typedef {{id: string, label: string, presence: string, reviewed: boolean, values: string[],
 *   flags: Flag[]}} ItemRow
 * @typedef {{name: string, label: string, checkbox: boolean, value: string | null, filled: boolean,
 *   reviewed: boolean, flagged: boolean}} FieldRow
 * @typedef {Brief & {items: ItemRow[], fields: FieldRow[], scores: ScoreRow[], flags: Flag[],
 *   pages: Picture[], alerts: Alert[], history: Entry[], derived?: {name: string, total: Tally}}} Form
 * @typedef {PageRef & {form: string, recognised: boolean, readable: boolean,
 *   detail: string, reason?: string, same_as?: PageRef}} Page
 */

/**
 * @typedef {{value: string, at: Box}} Place
 * @typedef {{url: string, width: number, height: number, fields: Place[],
 *   items: {id: string, doubt: string, options: Place[]}[]}} LayoutPage
 * @typedef {{id: string, template: string, name: string, learned_from: number, edited: boolean,
 *   forms: number, pages: LayoutPage[]}} Layout
 */

/**
 * @typedef {object} Summary
 * @property {number} forms
 * @property {number} complete
 * @property {number} incomplete
 * @property {number} review
 * @property {number} excluded
 * @property {number} pages
 * @property {number} files
 * @property {number} open_flags
 * @property {number} open_alerts
 * @property {number} urgent_alerts
 * @property {Alert | null} first_alert
 * @property {string} alert_command_failure
 * @property {Record<string, number>} flags_by_kind
 * @property {Record<string, number>} set_aside
 * @property {Record<string, number>} by_template
 * @property {{running: boolean, share: number, outcome: string, failed: boolean}} rereading
 */

export {};
