/**
 * The element that the template is known to have.
 * @template {Element} T
 * @param {string} selector
 * @param {new () => T} type
 * @param {ParentNode} root
 * @returns {T}
 */
export function find(selector, type, root = document) {
  const element = root.querySelector(selector);
  if (!(element instanceof type)) {
    throw new Error(`The page has no ${selector}`);
  }
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} K
 * @param {K} tag
 * @param {...(Node | string)} children
 */
export function make(tag, ...children) {
  const element = document.createElement(tag);
  element.append(...children);
  return element;
}

/**
 * Writes the element with this data-field, if there is one.
 * @param {ParentNode} root
 * @param {string} field
 * @param {string} text
 * @param {"good" | "warn" | "bad"} [tone]
 */
export function show(root, field, text, tone) {
  const element = root.querySelector(`[data-field="${field}"]`);
  if (element && element.textContent !== text) {
    element.textContent = text;
  }
  for (const each of ["good", "warn", "bad"]) {
    element?.classList.toggle(each, each === tone);
  }
}
