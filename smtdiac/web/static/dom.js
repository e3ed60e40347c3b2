// Elements and notices. Text enters the page as text nodes only: the server's policy refuses anything else.

import { say } from "./strings.js";

export const byId = (id) => document.getElementById(id);

export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

let toastTimer;

export function toast(text) {
  byId("toast").textContent = text;
  clearTimeout(toastTimer);
  toastTimer = setTimeout(() => byId("toast").replaceChildren(), 3500);
}

/** A notice that stays until it is closed. `retry` is what its button does, if it has one. */
export function complain(problem, retry = null) {
  byId("problem-text").textContent = problem.message;
  byId("problem-detail").textContent = problem.detail ?? "";
  byId("retry").hidden = !retry;
  byId("retry").onclick = retry;
  byId("problem").hidden = false;
}

/** Something that the user should be told, by the key of its message. */
export class Problem extends Error {
  constructor(key, detail = "", ...values) {
    super(say(key, ...values));
    this.detail = detail;
  }
}

export function download(name, text) {
  const href = URL.createObjectURL(new Blob([text], { type: "text/plain;charset=utf-8" }));
  element("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Makes a button open a file input, and calls `take` with the file. */
export function offerFile(button, input, take) {
  button.onclick = () => input.click();
  input.onchange = () => {
    const [file] = input.files;
    input.value = ""; // or the same file could not be opened twice
    if (file) take(file);
  };
}
