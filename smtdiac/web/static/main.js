// Joins the parts of the page. The work is {name, newline, rows, lexicon}, and changes only through `change`.

import { readFile } from "./api.js";
import { Chooser } from "./chooser.js";
import { Problem, byId, complain, download, offerFile, toast } from "./dom.js";
import { History } from "./history.js";
import { hasMarks, withoutEnding } from "./letters.js";
import { LexiconDialog, asOption, corrections, withEntries } from "./lexicon.js";
import { Marker } from "./marker.js";
import { rowsOf, textOf, withChoice, withoutMarks } from "./rows.js";
import { Sheet, choiceOf, wordsOf } from "./sheet.js";
import { Storage } from "./storage.js";
import { EXAMPLE, say, speak } from "./strings.js";

const TYPING_PAUSE = 350; // milliseconds
const LONG_TEXT = 50_000; // characters; a text box with more is slow, so it starts folded
const CONTROLS = ["style", "domain", "hamza", "size", "threshold"];

const source = byId("source");
const storage = new Storage(restore);
const marker = new Marker({
  first: () => sheet.firstRow,
  onResult() {
    if (!byId("retry").hidden) byId("problem").hidden = true;
    sheet.draw();
    showCounts();
  },
  onProblem: (problem) => complain(problem, () => marker.finish()),
});
const sheet = new Sheet(marker, openChooser);
const chooser = new Chooser();
const lexiconDialog = new LexiconDialog((lexicon) => change({ lexicon }));
let history, preferences, typingTimer;
let typingRun = 1;
let isStored = true;

function restore() {
  const stored = storage.load();
  for (const dialog of document.querySelectorAll("dialog")) dialog.close();
  // Rows that another tab has left alone keep their results.
  const known = new Map(history?.now.rows.map((row) => [JSON.stringify(row), row]));
  const rows = stored.work.rows.map((row) => (known.size && known.get(JSON.stringify(row))) || row);
  [history, preferences] = [new History({ ...stored.work, rows }), stored.preferences];
  if (textOf(rows).length > LONG_TEXT) fold(true);
  show();
  if (stored.problem) complain(stored.problem);
}

function change(changes, run) {
  history.change({ ...history.now, ...changes }, run);
  saveAndShow();
}

function saveAndShow() {
  const wasStored = isStored;
  isStored = storage.save(history.now, preferences);
  if (wasStored && !isStored) complain(new Problem("unsaved"));
  show();
}

function show() {
  const { rows, lexicon } = history.now;
  const { language, style, domain, hamza, size, threshold } = preferences;
  speak(language);
  byId("language").lang = language === "ar" ? "en" : "ar";
  for (const id of CONTROLS) byId(id)[id === "hamza" ? "checked" : "value"] = preferences[id];
  document.documentElement.style.setProperty("--size", `${size}px`);
  const text = textOf(rows);
  if (!source.hidden && !typingTimer && source.value !== text) source.value = text;
  byId("example").hidden = rows.length > 0;
  byId("clear").hidden = !rows.length;
  byId("strip").hidden = !hasMarks(text);
  byId("undo").disabled = !history.canUndo;
  byId("redo").disabled = !history.canRedo;
  for (const id of ["next", "copy", "download"]) byId(id).disabled = !rows.length;
  marker.update(rows, { style, domain, restore_hamza: hamza, lexicon: asOption(lexicon) });
  sheet.show(rows, Number(threshold));
  showCounts();
}

function showCounts() {
  const { rows } = history.now;
  let [words, doubts, choices, done] = [0, 0, 0, 0];
  for (const row of rows) {
    for (const word of wordsOf(marker.parts(row))) [words, doubts] = [words + 1, doubts + sheet.isDoubtful(row, word)];
    choices += row.choices.length;
    done += marker.isDone(row);
  }
  byId("word-count").textContent = words ? say("words", words) : "";
  byId("doubt-count").textContent = words ? say("doubts", doubts) : "";
  byId("choice-count").textContent = choices ? say("choices", choices) : "";
  Object.assign(byId("progress"), { max: rows.length || 1, value: done, hidden: rows.length - done < 2 });
}

function fold(folded) {
  source.hidden = folded;
  if (folded) source.value = "";
  byId("fold").setAttribute("aria-expanded", !folded);
}

function takeTyping() {
  if (!typingTimer) return;
  typingTimer = clearTimeout(typingTimer);
  // Choices come from the text as it was before this run of typing, so they outlive a cut and paste.
  const rows = rowsOf(source.value, history.base(typingRun).rows);
  const plain = new Map(history.now.rows.filter((row) => !row.choices.length).map((row) => [row.text, row]));
  change({ rows: rows.map((row) => (row.choices.length ? row : (plain.get(row.text) ?? row))) }, typingRun);
}

function replaceText(text, name = "") {
  takeTyping();
  if (history.now.rows.length) toast(say("replaced"));
  fold(text.length > LONG_TEXT);
  sheet.goTo({ index: 0, start: -1 });
  change({ name, newline: text.includes("\r\n") ? "\r\n" : "\n", rows: rowsOf(text.replace(/\r\n?/g, "\n")) });
}

async function openFile(file) {
  try {
    replaceText(await readFile(file), file.name);
    byId("problem").hidden = true;
  } catch (error) {
    if (!(error instanceof Problem)) throw error;
    complain(error);
  }
}

function openChooser(place, anchor) {
  const row = history.now.rows[place.index];
  const word = wordsOf(marker.parts(row)).find((each) => each.start === place.start);
  const done = (choice, everywhere) => {
    const { rows, lexicon } = history.now;
    const changed = withChoice(row, word.start, choice);
    marker.inherit(changed, row);
    change({
      rows: rows.with(place.index, changed),
      lexicon: everywhere && hasMarks(choice.form) ? withEntries(lexicon, [withoutEnding(choice.form)]) : lexicon,
      place,
    });
    sheet.goTo(place);
  };
  // The word may have been redrawn meanwhile, and then the browser has nothing to give the focus back to.
  const left = () => byId("sheet").contains(document.activeElement) || sheet.goTo(place);
  chooser.open({ word, choice: choiceOf(row, word), anchor, styled: preferences.style !== "full", done, left });
}

function travel(direction) {
  takeTyping();
  const before = history.now;
  history[direction]();
  if (history.now === before) return;
  if (textOf(history.now.rows).length > LONG_TEXT && before.name !== history.now.name) fold(true);
  saveAndShow();
  const [earlier, later] = direction === "undo" ? [history.now, before] : [before, history.now];
  if (later.place !== earlier.place) sheet.goTo(later.place);
}

/** The whole marked text, once it is ready; null if it cannot be had. */
async function markedText() {
  takeTyping();
  if (!(await marker.finish())) return null;
  const parts = history.now.rows.flatMap((row) => marker.parts(row));
  return parts.map((part) => part.shown ?? part).join("");
}

async function copy(text) {
  if (navigator.clipboard) return navigator.clipboard.writeText(text).then(() => true, () => false);
  // Browsers withhold the clipboard from plain HTTP on a network, but still have the older way.
  document.oncopy = (event) => {
    event.clipboardData.setData("text/plain", text);
    event.preventDefault();
  };
  const copied = document.execCommand("copy");
  document.oncopy = null;
  return copied;
}

source.oninput = () => {
  clearTimeout(typingTimer);
  typingTimer = setTimeout(takeTyping, TYPING_PAUSE);
};
source.onblur = () => {
  takeTyping();
  typingRun++;
};
byId("fold").onclick = () => {
  fold(!source.hidden);
  show();
};
byId("example").onclick = () => replaceText(EXAMPLE);
byId("clear").onclick = () => {
  replaceText("");
  source.focus();
};
byId("strip").onclick = () => change({ rows: history.now.rows.map(withoutMarks) });
offerFile(byId("open"), byId("file"), openFile);

byId("next").onclick = () => {
  const word = sheet.goToDoubt(1);
  if (word) openChooser(word.place, word);
};
byId("undo").onclick = () => travel("undo");
byId("redo").onclick = () => travel("redo");
byId("copy").onclick = async () => {
  const text = await markedText();
  if (text !== null) toast(say((await copy(text)) ? "copied" : "notCopied"));
};
byId("download").onclick = async () => {
  const text = await markedText();
  const { name, newline } = history.now;
  if (text !== null) download(`${name.replace(/\.[^.]*$/, "") || "text"}.marked.txt`, text.replaceAll("\n", newline));
};
byId("lexicon-button").onclick = async () => {
  await marker.finish();
  lexiconDialog.open(withEntries(history.now.lexicon, corrections(history.now.rows, marker)));
};

byId("settings-button").onclick = () => byId("settings").showModal();
byId("language").onclick = () => {
  preferences.language = byId("language").lang;
  saveAndShow();
};
for (const id of CONTROLS) {
  byId(id).oninput = ({ target }) => {
    preferences[id] = id === "hamza" ? target.checked : target.value;
    saveAndShow();
  };
}
byId("dismiss").onclick = () => (byId("problem").hidden = true);
for (const dialog of document.querySelectorAll("dialog")) {
  dialog.querySelector("[data-close]").onclick = () => dialog.close();
  // The dialog's content covers all of it, so only its backdrop can be the target.
  if (dialog.id === "lexicon") continue; // a stray click must not discard what was typed there
  dialog.onpointerdown = ({ target }) => (dialog.onclick = target === dialog ? () => dialog.close() : null);
}

addEventListener("keydown", (event) => {
  if (event.target.closest("textarea, select, dialog") || event.altKey) return;
  // An Arabic keyboard gives other letters, so there the key's position counts.
  const key = /^[a-z]$/i.test(event.key) ? event.key.toUpperCase() : event.code.replace("Key", "");
  const command = event.ctrlKey || event.metaKey;
  if (command && (key === "Z" || key === "Y")) travel(key === "Y" || event.shiftKey ? "redo" : "undo");
  else if (!command && key === "N") sheet.goToDoubt(event.shiftKey ? -1 : 1);
  else return;
  event.preventDefault();
});
for (const kind of ["dragover", "dragleave", "drop"]) {
  addEventListener(kind, (event) => {
    if (!event.dataTransfer.types.includes("Files")) return;
    event.preventDefault();
    document.body.classList.toggle("dropping", kind === "dragover");
    if (kind === "drop" && !document.querySelector("dialog[open]")) openFile(event.dataTransfer.files[0]);
  });
}
addEventListener("pagehide", takeTyping);
addEventListener("beforeunload", (event) => {
  takeTyping();
  if (!isStored && history.now.rows.length) event.preventDefault();
});

restore();
