const BEEP_EVERY_MS = 5000;
const title = document.title;

/** @type {Map<object, string[]>} */
const raised = new Map();
/** @type {AudioContext | undefined} */
let speaker;
/** @type {Set<string>} */
let hushed = new Set();

const sounding = document.querySelector("#sound-alarms");
const hush = document.querySelector("#hush");

function all() {
  return [...raised.values()].flat();
}

/**
 * Replaces the alarms of one bed.
 * @param {object} bed
 * @param {string[]} alarms
 */
export function raise(bed, alarms) {
  raised.set(bed, alarms);
  hushed = new Set(all().filter((alarm) => hushed.has(alarm)));
  document.title = all().length > 0 ? `Alarm · ${title}` : title;
  hush?.toggleAttribute("hidden", !speaker || all().every((alarm) => hushed.has(alarm)));
}

// Off until asked for: this browser may be in the bedroom.
sounding?.addEventListener("change", () => {
  speaker?.close();
  speaker = sounding instanceof HTMLInputElement && sounding.checked ? new AudioContext() : undefined;
  beep();
});

hush?.addEventListener("click", () => {
  hushed = new Set(all());
});

function beep() {
  if (speaker) {
    const tone = new OscillatorNode(speaker, { frequency: 880 });
    tone.connect(new GainNode(speaker, { gain: 0.2 })).connect(speaker.destination);
    tone.start();
    tone.stop(speaker.currentTime + 0.3);
  }
}

setInterval(() => all().some((alarm) => !hushed.has(alarm)) && beep(), BEEP_EVERY_MS);
