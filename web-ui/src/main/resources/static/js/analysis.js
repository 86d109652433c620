// The results page: follows a running analysis, and saves a figure as PNG.
import { find, make } from "./dom.js";
import { followJob } from "./job.js";

const PNG_SCALE = 3;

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
  followJob(`/api/v1/sessions/${find("main", HTMLElement).dataset.session}/analysis/status`, showResult);
}
