import { request } from "./server.js";

const MOST_KEPT = 24;

/** Pages of signal from the server. The latest are kept, so that a page that was asked for ahead turns at once. */
export class Pages {
  /** @type {Map<string, Promise<Float32Array[] | string>>} */
  #kept = new Map();

  /** @param {string} route */
  constructor(route) {
    this.route = route;
  }

  /**
   * @param {string} query
   * @returns {Promise<Float32Array[] | string>} the values of each trace, or why there are none
   */
  get(query) {
    const page = this.#kept.get(query) ?? this.#fetch(query);
    this.#kept.delete(query);
    this.#kept.set(query, page);
    for (const oldest of [...this.#kept.keys()].slice(0, -MOST_KEPT)) {
      this.#kept.delete(oldest);
    }
    return page;
  }

  /** @param {string} query */
  async #fetch(query) {
    const response = await request(`${this.route}?${query}`);
    const bytes = response?.ok ? await response.arrayBuffer().catch(() => null) : null;
    if (!bytes) {
      this.#kept.delete(query);
      const refusal = await response?.json().catch(() => null);
      return refusal?.detail ?? "This page did not arrive. Turn to it again.";
    }
    const traces = [];
    for (let at = 0; at < bytes.byteLength; at += 4 + traces[traces.length - 1].byteLength) {
      traces.push(new Float32Array(bytes, at + 4, new DataView(bytes).getInt32(at, true)));
    }
    return traces;
  }
}
