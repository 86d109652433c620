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
 * Redraws part of a page. If that removes the focused control, the one now in its place gets the focus.
 * @param {Element} root
 * @param {() => void} redraw
 */
export function keepingFocus(root, redraw) {
  const controls = () => [...root.querySelectorAll("a[href], :enabled:is(button, input, select, textarea)")].filter((each) => each.getClientRects().length > 0);
  const focused = document.activeElement;
  const place = focused && root.contains(focused) ? controls().indexOf(focused) : -1;
  redraw();
  if (place >= 0 && !focused?.isConnected) {
    const heir = controls().slice(0, place + 1).at(-1);
    if (heir instanceof HTMLElement) {
      heir.focus({ preventScroll: true });
    }
  }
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
