import { find, make } from "../dom.js";

const panel = find("main", HTMLElement);

/** @param {...(Node | string)} parts a string is a paragraph */
export function say(...parts) {
  panel.replaceChildren(...parts.map((part) => (typeof part === "string" ? make("p", part) : part)));
}

/**
 * Waits for a button to be pressed, and fills the screen then, which a browser allows only on a press.
 * @param {string} label
 * @param {(Node | string)[]} above
 * @param {Node[]} below
 */
export async function confirm(label, above, below = []) {
  const button = Object.assign(make("button", label), { className: "primary" });
  say(...above, button, ...below);
  button.focus();
  await new Promise((resolve) => (button.onclick = resolve));
  // A phone may not allow it, and the task works all the same.
  document.documentElement.requestFullscreen?.().catch(() => {});
  say();
}
