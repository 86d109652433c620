// The results page: follows a running analysis, and saves a figure as PNG.
import { find, make, show } from "./dom.js";
import { request } from "./server.js";

const POLL_MS = 700;
const PNG_SCALE = 3;

async function followProgress() {
  const response = await request(`/api/v1/sessions/${find("main", HTMLElement).dataset.session}/analysis/status`);
  /** @type {{state: string, progress: number} | null} */
  const status = response?.ok ? await response.json().catch(() => null) : null;
  if (status?.state === "DONE" || status?.state === "FAILED") {
    showResult();
    return;
  }
  if (status) {
    find("progress", HTMLProgressElement).value = status.progress;
    show(document, "progress", status.state === "QUEUED" ? "Waiting for its turn." : `${Math.round(100 * status.progress)} % done.`);
  }
  setTimeout(followProgress, POLL_MS);
}

let typing = false;
addEventListener("input", ({ target }) => (typing ||= target instanceof Element && target.closest("main") !== null));

/** A reload would lose options that are being typed, or send refused ones again. */
function showResult() {
  if (typing || document.querySelector("form[action$=analysis]") && document.querySelector(".notice.bad:not([hidden])")) {
    const link = Object.assign(make("a", "Show its results"), { href: location.pathname });
    find("#progress", HTMLElement).replaceChildren(make("h2", "The analysis has ended"), link);
  } else {
    location.reload();
  }
}

/** @param {HTMLAnchorElement} link to the figure's SVG */
async function savePng(link) {
  const image = Object.assign(new Image(), { src: link.href });
  await image.decode();
  const canvas = Object.assign(make("canvas"), { width: PNG_SCALE * image.width, height: PNG_SCALE * image.height });
  canvas.getContext("2d")?.drawImage(image, 0, 0, canvas.width, canvas.height);
  Object.assign(make("a"), { href: canvas.toDataURL(), download: link.dataset.png }).click();
}

for (const link of document.querySelectorAll("a")) {
  if (link.dataset.png) {
    link.hidden = false;
    link.addEventListener("click", (event) => {
      event.preventDefault();
      savePng(link).catch(() => location.reload());
    });
  }
}

if (document.querySelector("#progress")) {
  followProgress();
}
