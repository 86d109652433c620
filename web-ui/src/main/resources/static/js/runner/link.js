const RETRY_MS = 1000;
const TIMEOUT_MS = 30000;

/** The server has said no, and asking again cannot help. */
export class Refused extends Error {
  /**
   * @param {number} status
   * @param {string} why
   */
  constructor(status, why) {
    super(why);
    this.status = status;
  }
}

/** @param {number} ms */
export const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

/**
 * One try, with the link's token.
 * @param {string} path
 * @param {object} [body]
 */
export function tryOnce(path, body) {
  return fetch(`/api/v1/task-link${path}`, {
    method: body ? "POST" : "GET",
    headers: { Authorization: `Bearer ${location.hash.replace(/[^0-9a-f]/g, "")}`, "Content-Type": "application/json" },
    body: JSON.stringify(body),
    credentials: "omit",
    cache: "no-store",
    signal: AbortSignal.timeout(path.startsWith("/files") ? 10 * TIMEOUT_MS : TIMEOUT_MS),
  });
}

/**
 * Tries until the server has answered in full. Everything that a link sends may be sent twice.
 * @param {string} path
 * @param {object} [body]
 */
export async function fetchBytes(path, body) {
  for (;;) {
    const response = await tryOnce(path, body).catch(() => null);
    const bytes = await response?.arrayBuffer().catch(() => null);
    if (response?.ok && bytes) {
      return bytes;
    }
    // Only the server's own refusals are final; a proxy or a captive portal may say anything.
    if (response && bytes && response.status < 500 && response.headers.get("Content-Type")?.includes("problem+json")) {
      throw new Refused(response.status, JSON.parse(new TextDecoder().decode(bytes)).detail);
    }
    await sleep(RETRY_MS);
  }
}

/**
 * @param {string} path
 * @param {object} [body]
 */
export async function ask(path, body) {
  return JSON.parse(new TextDecoder().decode(await fetchBytes(path, body)) || "null");
}
