// Form fields that edit one JSON object in place.
import { find, keepingFocus, make } from "./dom.js";

/** @typedef {Record<string, unknown>} Entry */
/** @typedef {(entry: Entry) => HTMLElement} Field */

export const entries = (/** @type {unknown} */ value) => /** @type {Entry[]} */ (value);

/** @type {(label: string, control: HTMLElement, className?: string) => HTMLElement} */
export const labelled = (label, control, className = "") => Object.assign(make("label", make("span", label), control), { className });

/** @type {(key: string, label: string, type?: string, size?: string) => Field} */
export const input = (key, label, type = "text", size = type === "text" ? "" : "short") => (entry) => {
  const value = String(entry[key] ?? "");
  const control = Object.assign(make("input"), { type, step: type === "time" ? "60" : "any", value: type === "time" ? value.slice(0, 5) : value });
  control.required = type !== "text" && !["least", "most"].includes(key);
  control.oninput = () => (entry[key] = type !== "number" ? control.value : control.value === "" ? null : Number(control.value));
  return labelled(label, control, size);
};

/** @type {(key: string, label: string, options: (entry: Entry) => Record<string, string>) => Field} */
export const choice = (key, label, options) => (entry) => {
  const control = make("select");
  const fill = () => {
    const value = String(entry[key] ?? "");
    const all = { ...options(entry) };
    all[value] ??= value;
    control.replaceChildren(...Object.entries(all).map(([each, text]) => new Option(text, each, false, each === value)));
  };
  fill();
  document.addEventListener("renamed", fill);
  control.onchange = () => (entry[key] = control.value || null);
  return labelled(label, control);
};

/** @type {(key: string, label: string) => Field} */
export const flag = (key, label) => (entry) => {
  const control = Object.assign(make("input"), { type: "checkbox", checked: Boolean(entry[key]) });
  control.onchange = () => (entry[key] = control.checked);
  return Object.assign(make("label", control, label), { className: "choice" });
};

/** @type {(key: string, label: string, separator: string, read?: (text: string) => unknown) => Field} */
export const several = (key, label, separator, read = String) => (entry) => {
  const control = separator === "\n" ? make("textarea") : make("input");
  control.value = entries(entry[key]).join(separator === "\n" ? separator : `${separator} `);
  control.oninput = () => (entry[key] = control.value.split(separator).map((part) => part.trim()).filter(Boolean).map(read));
  return labelled(label, control, separator === "\n" ? "long" : "");
};

/** @type {(text: string, label: string, act: () => unknown) => HTMLElement} */
const button = (text, label, act) => Object.assign(make("button", text), { type: "button", className: "quiet edit", ariaLabel: label, title: label, onclick: act });

/** @type {(fields: Field[]) => Field} */
export const row = (fields) => (entry) => Object.assign(make("div", ...fields.map((field) => field(entry))), { className: "entry" });

/** @type {(key: string, what: string, blank: Entry, fields: Field[]) => Field} */
export const list = (key, what, blank, fields) => (owner) => {
  const box = Object.assign(make("div"), { className: "entries" });
  const items = entries(owner[key]);
  const change = (/** @type {() => unknown} */ act) => () => {
    act();
    keepingFocus(box, draw);
    document.dispatchEvent(new Event("renamed"));
  };
  const moveUp = (/** @type {number} */ i) => () => {
    const to = Math.max(0, i - 1);
    change(() => items.splice(to, 0, ...items.splice(i, 1)))();
    find(":scope > button", HTMLButtonElement, box.children[to]).focus();
  };
  function draw() {
    box.replaceChildren(...items.map((item, i) => make("div", row(fields)(item),
      button("↑", `Move this ${what} up`, moveUp(i)),
      button("✕", `Remove this ${what}`, change(() => items.splice(i, 1))))),
    button(`Add ${what}`, `Add ${what}`, change(() => items.push(structuredClone(blank)))));
  }
  draw();
  return box;
};
