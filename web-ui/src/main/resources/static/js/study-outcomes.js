import "./api-forms.js";
import { request } from "./server.js";

const LOOK_EVERY_MS = 2000;

/** Reloads once the group EEG's job has ended. */
async function watch() {
  const response = await request(`/api/v1${location.pathname}/eeg`);
  /** @type {{state: string, progress: number} | null} */
  const job = response?.ok ? await response.json().catch(() => null) : null;
  if (job?.state === "DONE" || job?.state === "FAILED") {
    location.reload();
    return;
  }
  document.querySelector("#eeg progress")?.setAttribute("value", String(job?.progress ?? 0));
  setTimeout(watch, LOOK_EVERY_MS);
}

if (document.querySelector("#eeg[data-pending=true]")) {
  watch();
}

document.querySelector("#print")?.addEventListener("click", () => print());
