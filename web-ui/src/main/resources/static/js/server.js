import { find, keepingFocus } from "./dom.js";
/** @import { Update } from "./types.js" */

const RETRY_MS = 2000;
const REFRESH_MS = 3000;
const TIMEOUT_MS = 15000;

/**
 * A request with this page's login. When that has ended, the page reloads, which leads to the sign-in and back.
 * @param {string} path
 * @param {"GET" | "POST" | "PUT" | "DELETE"} method
 * @param {Blob} [body] a file, which may take its time
 */
export async function request(path, method = "GET", body = undefined) {
  const headers = { "X-CSRF-TOKEN": find("[name=_csrf]", HTMLInputElement).value };
  const banner = find("#offline", HTMLElement);
  try {
    const response = await fetch(path, { method, headers, body, signal: body ? null : AbortSignal.timeout(TIMEOUT_MS) });
    banner.hidden = response.status < 502;
    if (response.status === 401 || new URL(response.url).pathname === "/login") {
      location.reload();
      return null;
    }
    return response;
  } catch {
    banner.hidden = false;
    return null;
  }
}

/**
 * Keeps each element that has an id and data-refresh as the server would render it now.
 * @param {string} path the page's own address
 * @param {(id: string, gone: boolean) => void} onChange
 */
export function keepFresh(path, onChange) {
  const rendered = new Map([...document.querySelectorAll("[data-refresh]")].map((part) => [part.id, part.innerHTML]));
  async function refresh() {
    const response = await request(path);
    const html = response?.ok ? await response.text().catch(() => null) : null;
    if (html) {
      const page = new DOMParser().parseFromString(html, "text/html");
      for (const [id, before] of rendered) {
        const fresh = page.getElementById(id);
        if (fresh?.innerHTML === before) {
          continue;
        }
        if (fresh) {
          rendered.set(id, fresh.innerHTML);
          keepingFocus(document.body, () => document.getElementById(id)?.replaceWith(fresh));
        }
        onChange(id, !fresh);
      }
    }
    setTimeout(refresh, REFRESH_MS);
  }
  setTimeout(refresh, REFRESH_MS);
}

/**
 * Follows sessions over one WebSocket, which is opened again whenever it breaks.
 * @param {string[]} sessions
 * @param {(update: Update) => void} onUpdate
 * @param {() => void} onBreak
 * @returns {() => void} stops following
 */
export function follow(sessions, onUpdate, onBreak) {
  const address = `${location.origin.replace(/^http/, "ws")}/api/v1/live?session=${sessions.join(",")}`;
  let stopped = false;
  /** @type {WebSocket} */
  let socket;
  function open() {
    socket = new WebSocket(address);
    socket.onmessage = (frame) => onUpdate(JSON.parse(frame.data));
    socket.onclose = () => {
      onBreak();
      setTimeout(reopen, RETRY_MS);
    };
  }
  // A WebSocket cannot tell a lost login from a lost server, and a plain request can.
  async function reopen() {
    const answer = stopped ? null : await request(`/api/v1/sessions/${sessions[0]}`);
    if (stopped) {
      return;
    }
    if (answer?.ok) {
      open();
    } else {
      setTimeout(reopen, RETRY_MS);
    }
  }
  open();
  return () => {
    stopped = true;
    socket.onclose = null;
    socket.close();
  };
}
