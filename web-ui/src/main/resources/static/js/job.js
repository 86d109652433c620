import { request } from "./server.js";

const LOOK_EVERY_MS = 2000;

/**
 * Moves the page's progress bar, and reloads once the job has ended.
 * @param {string} route gives the job's status
 */
export async function followJob(route) {
  const response = await request(route);
  /** @type {{state: string, progress: number} | null} */
  const job = response?.ok ? await response.json().catch(() => null) : null;
  if (job?.state === "DONE" || job?.state === "FAILED") {
    location.reload();
    return;
  }
  document.querySelector("progress")?.setAttribute("value", String(job?.progress ?? 0));
  setTimeout(() => followJob(route), LOOK_EVERY_MS);
}
