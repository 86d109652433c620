import "./api-forms.js";
import { find } from "./dom.js";
import { request } from "./server.js";
import { StageStrip } from "./stage-strip.js";
import { upload } from "./upload.js";
import { SiteClock } from "./words.js";

const page = find("main", HTMLElement);

/** @param {HTMLFormElement} form */
function offerUpload(form) {
  const button = find("button", HTMLButtonElement, form);
  const misfit = find("#misfit", HTMLElement);
  const mistake = find("#upload-mistake", HTMLElement);
  find("[type=file]", HTMLInputElement, form).addEventListener("change", () => {
    misfit.hidden = mistake.hidden = true;
    find("input", HTMLInputElement, misfit).checked = false;
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    button.disabled = true;
    if (await upload(form, { counts: String(find("#counts", HTMLInputElement).checked) })) {
      form.reset();
      location.assign(location.pathname);
      return;
    }
    button.disabled = false;
    misfit.hidden = mistake.dataset.status !== "409";
    const message = mistake.textContent ?? "";
    const wanted = message.includes("stage codes") ? "codes" : message.includes("epochs lasted") ? "epochS" : null;
    if (wanted) {
      find(`[name=${wanted}]`, HTMLInputElement, form).focus();
    }
  });
  button.disabled = false;
}

const form = document.querySelector("#upload");
if (form instanceof HTMLFormElement) {
  offerUpload(form);
}

const canvas = find("#strip", HTMLCanvasElement);
const strip = new StageStrip(canvas, new SiteClock(page), Number(page.dataset.duration) || 1, (timeS) => {
  location.assign(`${canvas.dataset.jump}#at=${Math.floor(timeS)}`);
});
const response = await request(`/api/v1/sessions/${page.dataset.session}/agreement?${canvas.dataset.pair ?? ""}`);
if (response?.ok) {
  strip.compare(await response.json());
}
