// The work and the preferences in the browser's storage, so that a reload loses nothing.

import { Problem } from "./dom.js";

const VERSION = 1;
const KEY = "smtdiac";

export const NO_WORK = { name: "", newline: "\n", rows: [], lexicon: [] };
const PREFERENCES = { language: "ar", style: "full", domain: "auto", hamza: false, size: "34", threshold: "0.8" };

const isText = (value) => typeof value === "string";
const isChoice = ({ start, end, form, exact, offered }) =>
  Number.isInteger(start) && end > start && isText(form) && typeof exact === "boolean" && offered.every(Array.isArray);
const isWork = ({ name, newline, rows, lexicon }) =>
  [name, newline, ...lexicon].every(isText) && rows.every((row) => isText(row.text) && row.choices.every(isChoice));

export class Storage {
  #foreign = false;

  /** `onChange` is called when another tab has stored something. */
  constructor(onChange) {
    addEventListener("storage", (event) => event.key === KEY && event.newValue && onChange());
  }

  /** {work, preferences}, and a `problem` if what was stored could not be used. */
  load() {
    const fresh = { work: NO_WORK, preferences: { ...PREFERENCES } };
    let stored;
    try {
      stored = localStorage.getItem(KEY);
    } catch {
      return { ...fresh, problem: new Problem("unsaved") };
    }
    if (stored === null) return fresh;
    try {
      const { version, work, preferences } = JSON.parse(stored);
      this.#foreign = version > VERSION;
      if (this.#foreign) return { ...fresh, problem: new Problem("newer") };
      if (version === VERSION && isWork(work)) return { work, preferences: { ...PREFERENCES, ...preferences } };
    } catch (error) {
      if (!(error instanceof SyntaxError || error instanceof TypeError)) throw error;
    }
    localStorage.removeItem(KEY);
    this.#write(`${KEY}-damaged`, stored);
    return { ...fresh, problem: new Problem("damaged") };
  }

  /** Whether it was stored. */
  save(work, preferences) {
    return !this.#foreign && this.#write(KEY, JSON.stringify({ version: VERSION, work, preferences }));
  }

  #write(key, value) {
    try {
      localStorage.setItem(key, value);
      return true;
    } catch {
      return false; // the storage is full, or turned off
    }
  }
}
