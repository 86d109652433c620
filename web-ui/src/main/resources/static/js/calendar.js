import { find } from "./dom.js";

const dialog = find("#move", HTMLDialogElement);
const form = find("#move form", HTMLFormElement);

/** @type {HTMLElement | null} */
let dragged = null;

/**
 * The cell under the pointer, if the dragged visit may go there: another one of its site and its kind.
 * @param {DragEvent} event
 */
function destination(event) {
  const cell = event.target instanceof Element ? event.target.closest("td") : null;
  const origin = dragged?.closest("td");
  const fits =
    cell?.dataset.day &&
    origin &&
    cell !== origin &&
    cell.closest("table") === origin.closest("table") &&
    Boolean(cell.dataset.bed) === Boolean(origin.dataset.bed);
  return fits ? cell : null;
}

/** @param {HTMLElement | null} cell */
function highlight(cell) {
  document.querySelector(".week .target")?.classList.remove("target");
  cell?.classList.add("target");
}

document.addEventListener("dragstart", (event) => {
  dragged = event.target instanceof HTMLElement && event.target.dataset.version ? event.target : null;
});

document.addEventListener("dragover", (event) => {
  const cell = destination(event);
  highlight(cell);
  if (cell) {
    event.preventDefault();
  }
});

document.addEventListener("dragend", () => {
  highlight(null);
  dragged = null;
});

document.addEventListener("drop", (event) => {
  const cell = destination(event);
  if (!cell || !dragged) {
    return;
  }
  event.preventDefault();
  const visit = dragged.dataset;
  const fields = {
    key: visit.id,
    version: visit.version,
    "to.day": cell.dataset.day,
    "to.start": visit.start,
    "to.bedId": cell.dataset.bed,
    "to.technicianId": visit.technician,
    reason: "",
  };
  for (const [name, value] of Object.entries(fields)) {
    find(`#move [name="${name}"]`, HTMLInputElement).value = value ?? "";
  }
  form.action = `/visits/${visit.id}/move`;
  find("#move-title", HTMLElement).textContent = `Move ${visit.name} to ${cell.dataset.place}`;
  dialog.showModal();
});
