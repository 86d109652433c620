import { show } from "./dom.js";
import { request } from "./server.js";

const LOOK_EVERY_MS = 1000;

/**
 * Moves the page's progress bar until the job has ended.
 * @param {string} route gives the job's status
 * @param {() => void} onEnd
 */
export async function followJob(route, onEnd = () => location.reload()) {
  const response = await request(route);
  /** @type {{state: string, progress: number} | null} */
  const job = response?.ok ? await response.json().catch(() => null) : null;
  if (job?.state === "DONE" || job?.state === "FAILED") {
    onEnd();
    return;
  }
  if (job) {
    document.querySelector("progress")?.setAttribute("value", String(job.progress));
    show(document, "progress", job.state === "QUEUED" ? "Waiting for its turn." : `${Math.round(100 * job.progress)} % done.`);
  }
  setTimeout(() => followJob(route, onEnd), LOOK_EVERY_MS);
}
