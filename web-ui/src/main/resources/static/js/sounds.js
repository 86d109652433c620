import "./api-forms.js";
import { find, make } from "./dom.js";
import { request } from "./server.js";

const form = document.querySelector("#upload");
if (form instanceof HTMLFormElement) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    const files = [...(find("[type=file]", HTMLInputElement, form).files ?? [])];
    const folder = find("[name=folder]", HTMLInputElement, form).value;
    const refused = [];
    form.inert = true;
    for (const file of files) {
      const response = await request(`${form.dataset.route}?${new URLSearchParams({ folder, name: file.name })}`, "POST", file);
      if (!response?.ok) {
        refused.push((await response?.json().catch(() => null))?.detail ?? `${file.name} was not sent.`);
      }
    }
    form.inert = false;
    if (refused.length === 0) {
      location.reload();
      return;
    }
    const notice = find("#upload-mistake", HTMLElement);
    const added = Object.assign(make("a", "Refresh the list"), { href: "" });
    notice.replaceChildren(...refused.map((why) => make("p", why)), make("p", `${files.length - refused.length} of ${files.length} added. `, added));
    notice.hidden = false;
  });
}
