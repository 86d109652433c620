import { fetchBytes } from "./link.js";
import { generate } from "./pictures.js";
/** @import { Screen } from "./types.js" */

const AT_ONCE = 4;
/** The level of every sound that the server sends, as the peak of a sine. */
const LEVEL = 0.14;

/** A sitting's pictures and sounds, all decoded before its first trial. */
export class Media {
  /** @type {Map<string, ImageBitmap | HTMLCanvasElement>} */
  pictures = new Map();
  /** @type {Map<string, AudioBuffer>} */
  sounds = new Map();
  /** Made during a click, since a browser starts no sound without one. */
  audio = new AudioContext({ latencyHint: "interactive" });

  /**
   * @param {Screen[]} screens
   * @param {(share: number) => void} onProgress
   */
  async load(screens, onProgress) {
    const pictures = new Set(screens.flatMap((screen) => screen.picture ?? []));
    const jobs = [...pictures, ...new Set(screens.flatMap((screen) => screen.sound ?? screen.leadSound ?? []))];
    const all = jobs.length;
    await Promise.all(Array.from({ length: AT_ONCE }, async () => {
      for (let name = jobs.pop(); name; name = jobs.pop()) {
        if (name.includes(":")) {
          this.pictures.set(name, generate(name));
        } else if (pictures.has(name)) {
          this.pictures.set(name, await decodePicture(await fetchBytes(`/files/${name}`)));
        } else {
          this.sounds.set(name, await this.audio.decodeAudioData(await fetchBytes(`/files/${name}`)));
        }
        onProgress(1 - jobs.length / all);
      }
    }));
  }

  /**
   * Schedules a sound for a moment of the page's clock, and returns when it will leave the output.
   * @param {string} name
   * @param {number} atMs
   */
  play(name, atMs) {
    const { contextTime = 0, performanceTime = 0 } = this.audio.getOutputTimestamp();
    // Until the output has begun, it gives no time stamp.
    const zeroMs = performanceTime > 0 ? performanceTime - contextTime * 1000 : performance.now() - this.audio.currentTime * 1000;
    const startS = Math.max((atMs - zeroMs) / 1000, this.audio.currentTime + this.audio.baseLatency);
    const source = new AudioBufferSourceNode(this.audio, { buffer: this.sounds.get(name) });
    source.connect(this.audio.destination);
    source.start(startS);
    return zeroMs + startS * 1000;
  }

  /** A tone that is none of the cues, as loud as they are. */
  beep() {
    const gain = new GainNode(this.audio, { gain: LEVEL });
    const tone = new OscillatorNode(this.audio, { frequency: 1000 });
    gain.gain.setTargetAtTime(0, this.audio.currentTime + 0.4, 0.02);
    tone.connect(gain).connect(this.audio.destination);
    tone.start();
    tone.stop(this.audio.currentTime + 0.6);
  }
}

/**
 * Hundreds of photographs at their full size would not fit in memory.
 * @param {ArrayBuffer} bytes
 */
async function decodePicture(bytes) {
  const whole = await createImageBitmap(new Blob([bytes]));
  const scale = 1024 / Math.max(whole.width, whole.height);
  if (scale >= 1) {
    return whole;
  }
  const small = await createImageBitmap(whole, { resizeWidth: Math.ceil(whole.width * scale), resizeHeight: Math.ceil(whole.height * scale), resizeQuality: "high" });
  whole.close();
  return small;
}
