// The marked text, a page at a time, and moving through its words. A place is {index, start}: a row and a word.

import { byId, element, toast } from "./dom.js";
import { say } from "./strings.js";

const PAGE_CHARACTERS = 6000;
const ROW_COST = 60; // so that a list of short lines makes no endless page

export const wordsOf = (parts = []) => parts.filter((part) => typeof part !== "string");
export const choiceOf = (row, word) => row.choices.find((choice) => choice.start === word.start);

export class Sheet {
  #node = byId("sheet");
  #rows = [];
  #threshold = 0;
  #pages = [0, 0]; // the first row of each, and the end
  #page = 0;
  #place = { index: 0, start: -1 };
  #drawn = new WeakMap(); // what each paragraph shows

  constructor(marker, onOpen) {
    this.marker = marker;
    this.#node.addEventListener("focusin", ({ target }) => this.#enter(target));
    this.#node.addEventListener("click", ({ target }) => {
      if (target.matches(".word") && getSelection().isCollapsed) onOpen(target.place, target);
    });
    this.#node.addEventListener("keydown", (event) => {
      if (!event.target.matches(".word") || event.ctrlKey || event.metaKey || event.altKey) return;
      if (event.key === "Enter" || event.key === " ") onOpen(event.target.place, event.target);
      else if (!this.#move(event.key, event.target)) return;
      event.preventDefault();
    });
    byId("page-before").onclick = () => this.#turn(this.#page - 1);
    byId("page-after").onclick = () => this.#turn(this.#page + 1);
    byId("page").onchange = ({ target }) => this.#turn(target.selectedIndex);
  }

  get firstRow() {
    return this.#pages[this.#page];
  }

  show(rows, threshold) {
    [this.#rows, this.#threshold, this.#pages] = [rows, threshold, [0]];
    let size = 0;
    rows.forEach((row, index) => {
      if (size >= PAGE_CHARACTERS) {
        this.#pages.push(index);
        size = 0;
      }
      size += row.text.length + ROW_COST;
    });
    const count = this.#pages.push(rows.length) - 1;
    this.#page = Math.min(this.#page, count - 1);
    byId("page").replaceChildren(...Array.from({ length: count }, (_, page) => new Option(say("pageOf", page + 1, count))));
    byId("pager").hidden = count < 2;
    byId("empty").hidden = rows.length > 0;
    this.#node.hidden = !rows.length;
    this.draw();
  }

  /** Redraws the rows of this page that have changed. */
  draw() {
    const rows = this.#rows.slice(this.firstRow, this.#pages[this.#page + 1]);
    const hadFocus = this.#node.contains(document.activeElement);
    while (this.#node.children.length > rows.length) this.#node.lastChild.remove();
    rows.forEach((row, offset) => {
      const paragraph = this.#node.children[offset] ?? this.#node.appendChild(element("p"));
      this.#drawRow(paragraph, row, this.firstRow + offset);
    });
    this.#node.setAttribute("aria-busy", !rows.every((row) => this.marker.isDone(row)));
    byId("page").selectedIndex = this.#page;
    byId("page-before").disabled = this.#page === 0;
    byId("page-after").disabled = this.#page === this.#pages.length - 2;
    const current = this.#wordAt(this.#place) ?? this.#node.querySelector(".word");
    this.#setTabStop(current);
    if (hadFocus) current?.focus({ preventScroll: true });
  }

  isDoubtful(row, word) {
    return word.confidence < this.#threshold && !choiceOf(row, word);
  }

  /** Turns to the page of `place`, and focuses its word if it has one. */
  goTo(place) {
    this.#place = place;
    this.#page = Math.max(0, this.#pages.slice(0, -1).findLastIndex((first) => first <= place.index));
    this.draw();
    this.#wordAt(place)?.focus();
  }

  /** Goes to the next doubtful word, or with a `step` of -1 to the one before, and gives its element. */
  goToDoubt(step) {
    const [rows, here] = [this.#rows, this.#place];
    for (let count = 0; rows.length && count <= rows.length; count++) {
      const index = (here.index + step * count + rows.length) % rows.length;
      const found = wordsOf(this.marker.parts(rows[index]))
        .filter((word) => this.isDoubtful(rows[index], word) && (count || step * (word.start - here.start) > 0))
        .at(step > 0 ? 0 : -1);
      if (found) {
        this.goTo({ index, start: found.start });
        return this.#wordAt(this.#place);
      }
    }
    toast(say(rows.every((row) => this.marker.isDone(row)) ? "noDoubts" : "working"));
    return null;
  }

  #drawRow(paragraph, row, index) {
    const parts = this.marker.parts(row);
    const now = { row, index, parts, threshold: this.#threshold, language: document.documentElement.lang };
    const before = this.#drawn.get(paragraph) ?? {};
    if (Object.keys(now).every((key) => now[key] === before[key])) return;
    this.#drawn.set(paragraph, now);
    paragraph.classList.toggle("waiting", !parts);
    paragraph.dir = /\p{Script=Arabic}/u.test(row.text) ? "rtl" : "auto";
    const earlier = before.index === index && before.row.text === row.text ? before.parts : undefined;
    const followed = [];
    const nodes = (parts ?? [row.text]).map((part, position) => {
      if (typeof part === "string") return part;
      const node = this.#drawWord(row, index, part);
      if (row.choices.length && earlier?.[position]?.full && earlier[position].full !== part.full && !choiceOf(row, part)) {
        node.classList.add("followed");
        followed.push(part.shown);
      }
      return node;
    });
    paragraph.replaceChildren(...nodes);
    if (followed.length) toast(say("followed", followed.slice(0, 4).join("، ")));
  }

  #drawWord(row, index, word) {
    const kind = choiceOf(row, word) ? "chosen" : this.isDoubtful(row, word) ? "doubtful" : "";
    const place = { index, start: word.start };
    const node = element("span", { className: `word ${kind}`, tabIndex: -1, place }, word.shown);
    node.setAttribute("role", "button");
    node.setAttribute("aria-haspopup", "dialog");
    if (kind) node.title = say(kind);
    return node;
  }

  #wordAt({ index, start }) {
    const words = this.#node.children[index - this.firstRow]?.children ?? [];
    return [...words].find((word) => word.place.start === start);
  }

  #enter(word) {
    if (!word.matches(".word")) return;
    this.#place = word.place;
    this.#setTabStop(word);
  }

  /** The whole text is one stop for the Tab key; the arrows move within it. */
  #setTabStop(word) {
    for (const old of this.#node.querySelectorAll('[tabindex="0"]')) old.tabIndex = -1;
    if (word) word.tabIndex = 0;
  }

  #turn(page) {
    this.goTo({ index: this.#pages[page], start: -1 });
    byId("review").scrollIntoView();
  }

  /** Whether the key is one that moves. */
  #move(key, from) {
    const words = [...this.#node.querySelectorAll(".word")];
    const at = words.indexOf(from);
    const target = {
      ArrowLeft: () => words[at + 1] ?? this.#across(1),
      ArrowRight: () => words[at - 1] ?? this.#across(-1),
      ArrowDown: () => nearestOnNextLine(from, words.slice(at + 1)) ?? this.#across(1),
      ArrowUp: () => nearestOnNextLine(from, words.slice(0, at).reverse()) ?? this.#across(-1),
      Home: () => from.parentNode.firstElementChild,
      End: () => from.parentNode.lastElementChild,
    }[key];
    target?.()?.focus();
    return Boolean(target);
  }

  /** Turns one page on or back, and gives its nearest word. */
  #across(step) {
    const page = this.#page + step;
    if (page < 0 || page > this.#pages.length - 2) return null;
    this.#turn(page);
    return [...this.#node.querySelectorAll(".word")].at(step > 0 ? 0 : -1);
  }
}

function nearestOnNextLine(from, words) {
  const middle = (word) => word.offsetLeft + word.offsetWidth / 2;
  const distance = (word) => Math.abs(middle(word) - middle(from));
  const top = words.find((word) => word.offsetTop !== from.offsetTop)?.offsetTop;
  return words.filter((word) => word.offsetTop === top).sort((a, b) => distance(a) - distance(b))[0];
}
