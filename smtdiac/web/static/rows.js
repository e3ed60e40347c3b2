// The text as rows, which are marked each on its own: {text, choices}. A row is a line with its line end,
// or a piece of a very long line. Rows are never changed in place, so undo and the marker can hold on to them.
// A choice is {start, end, form, exact, offered}; its offsets count code points, as the server's do.

import { strip } from "./letters.js";

const LONGEST_ROW = 3000;
const CONTEXT = 40; // characters on either side by which a chosen word is recognized after an edit
const IN_WORD = /[\p{L}\p{M}]/u;

export const textOf = (rows) => rows.map((row) => row.text).join("");

export function withChoice(row, start, choice) {
  const choices = row.choices.filter((other) => other.start !== start).concat(choice ?? []);
  return { text: row.text, choices: choices.sort((a, b) => a.start - b.start) };
}

export function withoutMarks(row) {
  const points = Array.from(row.text);
  const moved = (offset) => Array.from(strip(points.slice(0, offset).join(""))).length;
  const choices = row.choices.map((choice) => ({ ...choice, start: moved(choice.start), end: moved(choice.end) }));
  return { text: strip(row.text), choices };
}

/** The rows of `text`. Those of `before` that it still holds are kept, and the others hand on their choices. */
export function rowsOf(text, before = []) {
  const unused = new Map();
  for (const row of before.toReversed()) {
    if (!unused.has(row.text)) unused.set(row.text, []);
    unused.get(row.text).push(row);
  }
  const added = [];
  const rows = Array.from(pieces(text), (piece) => {
    const kept = unused.get(piece)?.pop();
    if (!kept) added.push({ text: piece, choices: [] });
    return kept ?? added.at(-1);
  });
  for (const row of [...unused.values()].flat()) for (const choice of row.choices) handOn(row, choice, added);
  return rows;
}

function* pieces(text) {
  // Half an emoji is not text, and the server would refuse its whole row.
  for (let line of text.replace(/\p{Surrogate}/gu, "\ufffd").match(/[^\n]*\n|[^\n]+/g) ?? []) {
    while (line.length > LONGEST_ROW) {
      const head = line.slice(0, LONGEST_ROW).replace(/\p{Surrogate}$/u, "");
      const [piece] = head.match(/^.{500,}[.!?؟]\s/s) ?? head.match(/^.{500,}\s/s) ?? [head];
      yield piece;
      line = line.slice(piece.length);
    }
    yield line;
  }
}

/** Puts the choice on the same word in one of `rows`: the one whose surroundings are most like the old ones. */
function handOn(old, choice, rows) {
  const points = Array.from(old.text);
  const from = points.slice(0, choice.start).join("").length;
  const word = points.slice(choice.start, choice.end).join("");
  const agreeing = (text, at, oldAt, step) => {
    let count = 0;
    while (count < CONTEXT && text[at + count * step] === old.text[oldAt + count * step]) {
      if (text[at + count * step] === undefined) return count + 1; // both rows end here
      count++;
    }
    return count;
  };
  let best = { score: 2 }; // a space on each side is no evidence
  for (const row of rows) {
    for (let at = row.text.indexOf(word); at >= 0; at = row.text.indexOf(word, at + 1)) {
      const end = at + word.length;
      if (IN_WORD.test(row.text.charAt(at - 1) + row.text.charAt(end))) continue;
      const [left, right] = [agreeing(row.text, at - 1, from - 1, -1), agreeing(row.text, end, from + word.length, 1)];
      // A row that was only added to, at one end, keeps even a word that stood alone.
      const score = left + right + (row.text.includes(old.text.trim()) ? 2 : 0);
      if (score > best.score) best = { score, row, at };
    }
  }
  if (!best.row) return;
  const start = Array.from(best.row.text.slice(0, best.at)).length;
  const moved = { ...choice, start, end: start + choice.end - choice.start };
  best.row.choices = withChoice(best.row, start, moved).choices; // the row is new, and nobody holds it yet
}
