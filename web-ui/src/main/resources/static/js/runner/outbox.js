import { Refused, ask } from "./link.js";

const PREFIX = "upstate-trial-1";
const END = "end";
const AT_ONCE = 40;

/** A sitting's trials on their way to the server. Each stays in the browser's storage until the server has it. */
export class Outbox {
  /** @type {Map<string, object>} */
  #waiting = new Map();
  /** @type {Promise<void> | null} */
  #sending = null;
  /** @type {unknown} */
  refusal = null;

  /** @param {string} sitting */
  constructor(sitting) {
    this.sitting = sitting;
  }

  /** Sends what an earlier page left behind. What is another link's stays for that link. */
  static async recover() {
    /** @type {Map<string, Outbox>} */
    const boxes = new Map();
    for (const key of stored((storage) => Object.keys(storage)) ?? []) {
      const [prefix, sitting, step] = key.split(":");
      if (prefix === PREFIX) {
        const box = boxes.get(sitting) ?? new Outbox(sitting);
        boxes.set(sitting, box);
        if (step !== END) {
          box.#waiting.set(step, JSON.parse(localStorage[key]));
        }
      }
    }
    for (const box of boxes.values()) {
      const trials = localStorage.getItem(box.#key(END));
      await (trials === null ? box.#drain() : box.finish(Number(trials))).catch((error) => {
        if (!(error instanceof Refused && error.status === 410)) {
          throw error;
        }
      });
    }
  }

  get unsent() {
    return this.#waiting.size;
  }

  /** @param {{step: number, response?: string, rtMs?: number, timing: object}} answer */
  add(answer) {
    this.#waiting.set(String(answer.step), answer);
    stored((storage) => storage.setItem(this.#key(String(answer.step)), JSON.stringify(answer)));
    this.#drain().catch((error) => (this.refusal = error));
  }

  /**
   * Whether the server has all the trials and has closed the sitting.
   * @param {number} trials
   */
  async finish(trials) {
    stored((storage) => storage.setItem(this.#key(END), String(trials)));
    while (this.unsent > 0) {
      await this.#drain();
    }
    const whole = await ask(`/sittings/${this.sitting}/finish`, { trials }).then(() => true, (error) => {
      if (error instanceof Refused && error.status === 409) {
        return false;
      }
      throw error;
    });
    stored((storage) => storage.removeItem(this.#key(END)));
    return whole;
  }

  #drain() {
    this.#sending ??= this.#send().finally(() => (this.#sending = null));
    return this.#sending;
  }

  async #send() {
    while (this.unsent > 0) {
      const batch = [...this.#waiting].slice(0, AT_ONCE);
      await ask(`/sittings/${this.sitting}/trials`, { answers: batch.map(([, answer]) => answer) });
      for (const [step] of batch) {
        this.#waiting.delete(step);
        stored((storage) => storage.removeItem(this.#key(step)));
      }
    }
  }

  /** @param {string} step */
  #key(step) {
    return `${PREFIX}:${this.sitting}:${step}`;
  }
}

/**
 * Storage may be full or switched off. The trials then wait in memory alone.
 * @template T
 * @param {(storage: Storage) => T} use
 */
function stored(use) {
  try {
    return use(localStorage);
  } catch {
    return null;
  }
}
