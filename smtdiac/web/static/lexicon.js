// The dialog that gathers the user's corrections into a lexicon, as `--lexicon` reads it.

import { readFile, review } from "./api.js";
import { Problem, byId, download, offerFile } from "./dom.js";
import { hasMarks, strip, withoutEnding } from "./letters.js";
import { choiceOf, wordsOf } from "./sheet.js";

const bareOf = (entry) => strip(entry.split("\t")[0]).trim();

/** The lines of a lexicon file as the server takes them: a list, or a mapping if any line is `bare<TAB>marked`. */
export function asOption(lines) {
  const entries = lines.map((line) => line.split("#")[0].trim()).filter(Boolean);
  if (!entries.some((entry) => entry.includes("\t"))) return entries;
  // Of two entries for one word, the first counts.
  return Object.fromEntries(entries.reverse().map((entry) => [bareOf(entry), entry.split("\t").at(-1).trim()]));
}

/** The lexicon with these entries, each in place of any other for the same word. */
export function withEntries(lexicon, entries) {
  const added = new Map(entries.map((entry) => [bareOf(entry), entry]));
  return [...lexicon.filter((entry) => !added.has(bareOf(entry))), ...added.values()];
}

/** The forms that the user put in place of the model's. A word that was only confirmed is no correction. */
export function corrections(rows, marker) {
  return rows.flatMap((row) =>
    wordsOf(row.choices.length ? marker.parts(row) : [])
      .filter((word) => choiceOf(row, word) && choiceOf(row, word).offered[0][0] !== word.full)
      .map((word) => word.full)
      .filter(hasMarks),
  );
}

export class LexiconDialog {
  constructor(onUse) {
    byId("lexicon-save").onclick = () =>
      this.#checked((entries) => download("lexicon.txt", entries.map((entry) => `${entry}\n`).join("")));
    byId("lexicon-use").onclick = () =>
      this.#checked((entries) => {
        byId("lexicon").close();
        onUse(entries);
      });
    byId("lexicon-endings").onclick = () => this.#fill(this.#entries.map(withoutEnding));
    offerFile(byId("lexicon-open"), byId("lexicon-file"), (file) =>
      this.#reporting(async () => this.#fill(withEntries(entriesOf(await readFile(file)), this.#entries))),
    );
  }

  open(entries) {
    this.#fill(entries);
    byId("lexicon-problem").textContent = "";
    byId("lexicon").showModal();
  }

  get #entries() {
    return entriesOf(byId("entries").value);
  }

  #fill(entries) {
    byId("entries").value = entries.join("\n");
  }

  /** The server judges the entries, so that no file is saved that the command would refuse. */
  #checked(use) {
    return this.#reporting(async () => {
      await review([{ text: " ", choices: [] }], { lexicon: asOption(this.#entries) });
      use(this.#entries);
    });
  }

  async #reporting(action) {
    byId("lexicon-problem").textContent = "";
    try {
      await action();
    } catch (error) {
      if (!(error instanceof Problem)) throw error;
      byId("lexicon-problem").textContent = error.detail || error.message;
    }
  }
}

const entriesOf = (text) => text.split(/[\r\n]/).map((line) => line.trim()).filter(Boolean);
