// A form with data-call="METHOD /path" sends its fields as JSON. Then it opens data-then with the answer's id, or shows
// the answer's secret in the element that data-show names, or reloads.
import { call } from "./api.js";
import { find, make } from "./dom.js";

/** @param {HTMLFormElement} form */
function fields(form) {
  const data = new FormData(form);
  const sites = data.getAll("site").map((siteId) => ({ siteId, target: Number(data.get(`target-${siteId}`)) }));
  return { ...Object.fromEntries([...data].filter(([, value]) => value !== "")), sites };
}

for (const form of document.querySelectorAll("form")) {
  const [method, path] = form.dataset.call?.split(" ") ?? [];
  if (!path || (method !== "POST" && method !== "PUT" && method !== "DELETE")) {
    continue;
  }
  const notice = make("p");
  Object.assign(notice, { className: "notice bad", role: "alert", hidden: true });
  form.closest(".card")?.append(notice);
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (form.inert || (form.dataset.confirm && !confirm(form.dataset.confirm))) {
      return;
    }
    const focused = document.activeElement;
    form.inert = true;
    /** @type {{id?: string, path?: string, token?: string} | null} */
    const answer = await call(method, path, method === "DELETE" ? null : fields(form), notice);
    form.inert = false;
    if (!answer) {
      if (focused instanceof HTMLElement) {
        focused.focus();
      }
      notice.scrollIntoView({ block: "nearest" });
    } else if (form.dataset.show) {
      const shown = find(form.dataset.show, HTMLElement);
      const secret = find("pre", HTMLElement, shown);
      secret.textContent = answer.token ?? location.origin + answer.path;
      shown.hidden = false;
      form.reset();
      // Selected, since a keyboard has no other way to copy it.
      shown.tabIndex = -1;
      shown.focus();
      getSelection()?.selectAllChildren(secret);
    } else if (form.dataset.then) {
      location.assign(form.dataset.then.replace("ID", answer.id ?? ""));
    } else {
      location.reload();
    }
  });
  form.dataset.ready = "";
}
