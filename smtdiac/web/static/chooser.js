// The dialog in which a word's form is chosen or written.

import { byId, element } from "./dom.js";
import { MARKS, hasClashingMarks, lettersOf, skeleton, withMark } from "./letters.js";
import { say } from "./strings.js";

const MOST_FORMS = 8;
const GAP = 8;
const TATWEEL = "\u0640"; // carries a mark that stands alone
const CONTEXT_NODES = 6; // three words and their gaps

const percent = (share) => (share < 0.01 ? "<1%" : share > 0.99 ? ">99%" : `${Math.round(100 * share)}%`);

/** The word among its neighbours, for when the dialog covers its sentence. */
function inContext(word) {
  const texts = Array.from(word.parentNode.childNodes, (node) => node.textContent);
  const at = [...word.parentNode.childNodes].indexOf(word);
  const [before, after] = [texts.slice(Math.max(0, at - CONTEXT_NODES), at), texts.slice(at + 1, at + 1 + CONTEXT_NODES)];
  return [before.join("").slice(-80), element("mark", {}, texts[at]), after.join("").slice(0, 80)];
}

export class Chooser {
  #dialog = byId("chooser");
  #typed = byId("typed");
  #letter = 0;
  #subject;

  constructor() {
    byId("marks").append(...Object.entries(MARKS).map(([name, mark]) => this.#markButton(name, mark)));
    byId("release").onclick = () => this.#finish(null);
    byId("own").ontoggle = () => {
      this.#position();
      this.#dialog.scrollTop = byId("own").open ? this.#dialog.scrollHeight : 0;
    };
    byId("own-form").onsubmit = (event) => {
      event.preventDefault();
      this.#submit();
    };
    for (const kind of ["input", "keyup", "click"]) this.#typed.addEventListener(kind, () => this.#followCaret());
    this.#dialog.addEventListener("keydown", (event) => this.#press(event));
    this.#dialog.addEventListener("close", () => this.#dialog.open || this.#subject.anchor.classList.remove("open"));
    addEventListener("resize", () => this.#position());
  }

  /** `done(choice, everywhere)` gets null when the word goes back to the model; `left()` follows any closing. */
  open({ word, choice, anchor, styled, done, left }) {
    // A chosen word has no alternatives left, so its choice keeps those that it had.
    const offered = choice?.offered ?? word.forms.slice(0, MOST_FORMS);
    const forms = offered.some(([form]) => form === word.full) ? offered : [[word.full, null], ...offered];
    this.#subject?.anchor.classList.remove("open");
    this.#subject = { word, anchor, offered, done };
    this.#dialog.onclose = () => this.#dialog.open || left();
    byId("forms").replaceChildren(...forms.map(([form, share], index) => this.#formButton(form, share, index)));
    byId("forms").classList.toggle("wide", lettersOf(word.full).length > 7);
    byId("context").replaceChildren(...inContext(anchor));
    byId("forms-note").hidden = !styled;
    byId("release").hidden = !choice;
    byId("own").open = forms.length < 2;
    byId("everywhere").checked = false;
    byId("complete").checked = true;
    this.#typed.value = word.full;
    this.#select(lettersOf(word.full).length - 1);
    anchor.classList.add("open");
    this.#dialog.showModal();
    this.#position();
    byId("forms").querySelector('[aria-current="true"]').focus();
  }

  close() {
    this.#dialog.close();
  }

  #formButton(form, share, index) {
    const button = element(
      "button",
      { onclick: () => this.#choose(form, true) },
      element("kbd", { ariaHidden: "true" }, String(index + 1)),
      element("span", { lang: "ar" }, form),
      element("small", { dir: "ltr" }, share === null ? "" : percent(share)),
    );
    button.setAttribute("aria-current", form === this.#subject.word.full);
    return button;
  }

  #markButton(name, mark) {
    const button = element("button", { type: "button", lang: "ar" }, mark ? TATWEEL + mark + TATWEEL : "×");
    button.dataset.label = name;
    button.onpointerenter = () => (button.title = say(name));
    button.onclick = () => {
      const letters = lettersOf(this.#typed.value);
      if (!letters[this.#letter]) return;
      letters[this.#letter] = withMark(letters[this.#letter], mark);
      this.#typed.value = letters.join("");
      this.#select(this.#letter);
    };
    return button;
  }

  #followCaret() {
    this.#select(Math.max(0, lettersOf(this.#typed.value.slice(0, this.#typed.selectionEnd)).length - 1), false);
  }

  #select(chosen, clearProblem = true) {
    this.#letter = chosen;
    if (clearProblem) byId("typed-problem").textContent = "";
    const buttons = lettersOf(this.#typed.value).map((letter, index) => {
      const button = element("button", { type: "button" }, letter);
      button.setAttribute("aria-pressed", index === chosen);
      button.onclick = () => {
        this.#select(index);
        byId("letters").children[index].focus();
      };
      return button;
    });
    byId("letters").replaceChildren(...buttons);
  }

  #submit() {
    const form = this.#typed.value.trim().replace(/([\u064b-\u0650])\u0651/g, "\u0651$1"); // shadda first
    const isSameWord = /^\p{L}/u.test(form) && skeleton(form) === skeleton(this.#subject.word.full);
    if (isSameWord && !hasClashingMarks(form)) this.#choose(form, !byId("complete").checked);
    else byId("typed-problem").textContent = say(isSameWord ? "twoVowels" : "otherLetters");
  }

  #choose(form, exact) {
    const { word, offered } = this.#subject;
    this.#finish({ start: word.start, end: word.end, form, exact, offered });
  }

  #finish(choice) {
    this.close();
    this.#subject.done(choice, Boolean(choice) && byId("everywhere").checked);
  }

  #press(event) {
    if (event.target === this.#typed || event.ctrlKey || event.metaKey || event.altKey) return;
    const buttons = [...byId("forms").children];
    const digit = event.code.match(/^(?:Digit|Numpad)([1-9])$/); // by position, so any keyboard layout will do
    const columns = byId("forms").matches(".wide") ? 1 : 2;
    const step = { ArrowLeft: 1, ArrowRight: -1, ArrowDown: columns, ArrowUp: -columns }[event.key];
    if (digit) buttons[digit[1] - 1]?.click();
    else if (step && buttons.includes(event.target)) buttons[buttons.indexOf(event.target) + step]?.focus();
    else return;
    event.preventDefault();
  }

  /** Under the word, or else above it, or else beside it. */
  #position() {
    if (!this.#dialog.open || !this.#subject.anchor.isConnected) return;
    const word = this.#subject.anchor.getBoundingClientRect();
    const { clientWidth, clientHeight } = document.documentElement;
    const room = Math.max(word.top, clientHeight - word.bottom) - 2 * GAP;
    this.#dialog.classList.remove("covering");
    this.#dialog.classList.toggle("covering", this.#dialog.offsetHeight > room);
    const { offsetWidth: width, offsetHeight: height } = this.#dialog;
    let [top, left] = [word.bottom + GAP, word.right - width];
    if (top + height + GAP > clientHeight) top = word.top - height - GAP;
    if (top < GAP) [top, left] = [word.top, word.left > width + 2 * GAP ? word.left - width - GAP : word.right + GAP];
    const within = (value, most) => `${Math.max(GAP, Math.min(value, most - GAP))}px`;
    this.#dialog.style.setProperty("--top", within(top, clientHeight - height));
    this.#dialog.style.setProperty("--left", within(left, clientWidth - width));
  }
}
