// Calls to the server. Each throws a Problem when it fails.

import { Problem } from "./dom.js";

async function call(path, refusal, body) {
  let response, answer;
  try {
    response = await fetch(path, body === undefined ? {} : { method: "POST", body });
    answer = await response.json();
  } catch {
    throw new Problem("offline");
  }
  if (!response.ok) throw new Problem(refusal, answer.error);
  return answer;
}

/** For each row its parts: words as objects, and what lies between them as strings. See review.py. */
export async function review(rows, options) {
  const asked = rows.map(({ text, choices }) => ({
    text,
    choices: choices.map(({ start, end, form, exact }) => ({ start, end, form, exact })),
  }));
  return (await call("page/review", "refused", JSON.stringify({ rows: asked, ...options }))).rows;
}

export async function readFile(file) {
  const limit = (await call("health", "offline")).max_bytes;
  if (file.size > limit) throw new Problem("tooLarge", "", limit);
  const bytes = await file.arrayBuffer().catch((error) => {
    throw new Problem("unreadable", error.message);
  });
  return (await call("page/read", "unreadable", bytes)).text;
}
