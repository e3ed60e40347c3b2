// Arabic letters and their marks.

export const MARKS = {
  fatha: "\u064e",
  damma: "\u064f",
  kasra: "\u0650",
  sukun: "\u0652",
  shadda: "\u0651",
  fathatan: "\u064b",
  dammatan: "\u064c",
  kasratan: "\u064d",
  noMark: "",
};
const MARK = /[\u064b-\u0652]/g;
const VOWEL = /[\u064b-\u0650\u0652]/g;
// Once hamzas are split from their seats, these are the letters that writers and keyboards mix up.
const ALIKE = { "ٱ": "ا", "ى": "ي", "ی": "ي", "ة": "ه", "ک": "ك" };

export const strip = (text) => text.replace(MARK, "");
export const hasMarks = (text) => text.search(MARK) >= 0;

/** Each letter with its marks. */
export const lettersOf = (word) => word.match(/\P{M}\p{M}*/gu) ?? [];

/** What stays the same when only marks, hamzas and casual spelling change. */
export function skeleton(word) {
  const letters = word.normalize("NFKD").replace(/[\p{M}\p{Cf}\u0640]/gu, "");
  return Array.from(letters, (letter) => ALIKE[letter] ?? letter).join("");
}

export const hasClashingMarks = (word) =>
  lettersOf(word).some((letter) => letter.match(VOWEL)?.length > 1 || /\u0651\u0652|\u0652\u0651/.test(letter));

/** The word without its last vowel, unless that is its only mark. */
export function withoutEnding(word) {
  const stem = word.replace(/[\u064b-\u0650\u0652](?=\u0651?$)|\u064b(?=\u0651?[اى]$)/, "");
  return hasMarks(stem) ? stem : word;
}

/** A vowel takes the place of the letter's own; shadda comes and goes beside it. */
export function withMark(letter, mark) {
  const { shadda, sukun } = MARKS;
  const [vowel = ""] = letter.match(VOWEL) ?? [];
  const doubled = letter.includes(shadda);
  if (mark === shadda) return strip(letter) + (doubled ? "" : shadda) + (vowel === sukun ? "" : vowel);
  return strip(letter) + (doubled && mark && mark !== sukun ? shadda : "") + mark;
}
