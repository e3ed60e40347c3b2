// Keeps the rows marked: asks the server for those that have no result yet, a few at a time.

import { review } from "./api.js";
import { Problem } from "./dom.js";

const BATCH_CHARACTERS = 4000;
const ROW_COST = 20;

export class Marker {
  #results = new WeakMap();
  #rows = [];
  #options = {};
  #key = "";
  #running = null;

  /** `first()` is the index of the row to begin with. */
  constructor({ first, onResult, onProblem }) {
    Object.assign(this, { first, onResult, onProblem });
  }

  update(rows, options) {
    if (JSON.stringify(options) !== this.#key) [this.#options, this.#key] = [options, JSON.stringify(options)];
    this.#rows = rows;
    this.finish();
  }

  /** The row's latest parts, which may be from other options. */
  parts(row) {
    return this.#results.get(row)?.parts;
  }

  isDone(row) {
    return this.#results.get(row)?.options === this.#options;
  }

  /** Lets a row show the parts of the one it replaces, until it has its own. */
  inherit(row, old) {
    this.#results.set(row, { parts: this.parts(old) });
  }

  /** Resolves to whether every row is marked. */
  finish() {
    this.#running ??= this.#run().finally(() => (this.#running = null));
    return this.#running;
  }

  async #run() {
    await null; // the caller may be about to turn the page
    for (let batch = this.#batch(); batch.length; batch = this.#batch()) {
      const options = this.#options;
      try {
        const marked = await review(batch, options);
        batch.forEach((row, index) => this.#results.set(row, { options, parts: marked[index] }));
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
        if (options !== this.#options) continue;
        this.onProblem(error);
        return false;
      }
      this.onResult();
    }
    return true;
  }

  #batch() {
    const [rows, first, batch] = [this.#rows, this.first(), []];
    for (let count = 0, size = 0; count < rows.length && size < BATCH_CHARACTERS; count++) {
      const row = rows[(first + count) % rows.length];
      if (this.isDone(row) && batch.length) break; // a corrected row goes alone, and so comes back at once
      if (this.isDone(row)) continue;
      batch.push(row);
      size += row.text.length + ROW_COST;
    }
    return batch;
  }
}
