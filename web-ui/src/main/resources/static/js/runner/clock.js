import { sleep, tryOnce } from "./link.js";

const TRIPS = 6;
const EVERY_MS = 20000;
/** Two crystals drift apart by at most this share of the time. */
const DRIFT = 1e-4;

/** @typedef {{epoch: number, serverMs: number, ownMs: number, halfMs: number}} RoundTrip */

/** @type {RoundTrip | null} */
let best = null;

/** @type {(trip: RoundTrip, ownMs: number) => number} */
const uncertainty = (trip, ownMs) => trip.halfMs + DRIFT * Math.abs(ownMs - trip.ownMs);

/** Reads the server's clock a few times, and keeps the reading that is now the most certain. */
export async function readClock() {
  for (let i = 0; i < TRIPS; i++) {
    const askedMs = performance.now();
    const reading = await tryOnce("/clock").then((response) => (response.ok ? response.json() : null)).catch(() => null);
    const halfMs = (performance.now() - askedMs) / 2;
    if (!reading) {
      return;
    }
    if (!best || best.epoch !== reading.epoch || halfMs < uncertainty(best, askedMs)) {
      best = { ...reading, ownMs: askedMs + halfMs, halfMs };
    }
  }
}

export async function followClock() {
  for (;;) {
    await sleep(EVERY_MS);
    await readClock();
  }
}

/**
 * A moment of this page on the server's clock, or nothing if that was never read.
 * @param {number} ownMs
 * @param {number} frameMs
 */
export function onServer(ownMs, frameMs) {
  return best ? { onset: { epoch: best.epoch, serverMs: best.serverMs + ownMs - best.ownMs }, uncertaintyMs: uncertainty(best, ownMs) + frameMs } : {};
}
