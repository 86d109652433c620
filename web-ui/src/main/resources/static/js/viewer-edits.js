import { warnBeforeLeaving } from "./api.js";
import { show } from "./dom.js";
import { request } from "./server.js";

/** @typedef {{id?: string, author?: string, channel?: string, onsetS?: number, durationS?: number}} Mark */

const RETRY_MS = 2000;

/** A person's stages and marks. Each edit shows at once, is saved in its turn, and can be undone. */
export class Edits {
  /** @type {(string | null)[]} */
  stages = [];
  /** @type {Mark[]} */
  marks = [];
  /** @type {(() => number | undefined)[]} each gives the time that it changed */
  #undos = [];
  #queue = Promise.resolve();
  #unsaved = 0;

  /**
   * @param {string} route the session's
   * @param {() => void} onChange
   * @param {(why: string) => void} onRefusal
   */
  constructor(route, onChange, onRefusal) {
    this.route = route;
    this.onChange = onChange;
    this.onRefusal = onRefusal;
    warnBeforeLeaving(() => this.#unsaved > 0);
  }

  get canUndo() {
    return this.#undos.length > 0;
  }

  /** @returns {number | undefined} the time of what was undone */
  undo() {
    const timeS = this.#undos.pop()?.();
    this.onChange();
    return timeS;
  }

  /**
   * @param {number} epoch
   * @param {string | null} stage
   * @param {number} timeS
   */
  score(epoch, stage, timeS) {
    const before = this.stages[epoch];
    this.#undos.push(() => {
      this.#setStage(epoch, before);
      return timeS;
    });
    this.#setStage(epoch, stage);
    this.onChange();
  }

  /**
   * @param {Mark} mark
   * @param {boolean} present
   */
  mark(mark, present) {
    this.#undos.push(() => {
      this.#setMark(mark, !present);
      return mark.onsetS;
    });
    this.#setMark(mark, present);
    this.onChange();
  }

  /** Resolves once everything before it is saved, with the server's answer or null. */
  finish() {
    return new Promise((resolve) => this.#save(() => ["POST", `${this.route}/scoring/finish`], resolve, () => resolve(null)));
  }

  /**
   * @param {number} epoch
   * @param {string | null} stage
   */
  #setStage(epoch, stage) {
    const before = this.stages[epoch];
    this.stages[epoch] = stage;
    this.#save(
      () => ["PUT", `${this.route}/scoring/epochs`, { first: epoch, stages: [stage] }],
      () => {},
      () => (this.stages[epoch] = this.stages[epoch] === stage ? before : this.stages[epoch]),
    );
  }

  /**
   * @param {Mark} mark
   * @param {boolean} present
   */
  #setMark(mark, present) {
    /** @param {boolean} there */
    const put = (there) => (this.marks = [...this.marks.filter((other) => other !== mark), ...(there ? [mark] : [])]);
    const { channel, onsetS, durationS } = mark;
    put(present);
    this.#save(
      () => (present ? ["POST", `${this.route}/marks`, { channel, onsetS, durationS }] : ["DELETE", `/api/v1/marks/${mark.id}`]),
      (answer) => Object.assign(mark, answer),
      () => put(false),
    );
  }

  /**
   * Every call may be repeated without harm, so one that gets no answer is sent until it does.
   * @param {() => [method: "POST" | "PUT" | "DELETE", path: string, body?: object]} call
   * @param {(answer: object) => void} onSaved
   * @param {() => void} onRefused
   */
  #save(call, onSaved, onRefused) {
    this.#unsaved++;
    show(document, "saved", "Saving…");
    this.#queue = this.#queue.then(async () => {
      const [method, path, body] = call();
      const json = new Blob([JSON.stringify(body ?? {})], { type: "application/json" });
      let response = await request(path, method, json);
      while (!response || response.status >= 500) {
        show(document, "saved", `${this.#unsaved} not saved yet; trying again`, "bad");
        await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
        response = await request(path, method, json);
      }
      const answer = await response.json().catch(() => ({}));
      const saved = response.ok || (method === "DELETE" && response.status === 404);
      if (saved) {
        onSaved(response.ok ? answer : {});
      } else {
        onRefused();
        this.onRefusal(`That was not saved. ${answer.detail ?? "Your login may have ended; reload the page."}`);
        this.onChange();
      }
      if (--this.#unsaved === 0) {
        show(document, "saved", saved ? "Saved" : "Not saved", saved ? "good" : "bad");
      }
    });
  }
}
