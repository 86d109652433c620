import { find, keepingFocus, make } from "./dom.js";

/** @typedef {{index: number, label: string, kind: string, unit: string, rateHz: number}} Channel */
/** @typedef {{channel: number, against: string}} Trace against is a channel's index, "r" for the reference, or empty */

const CHAINS = ["FP1 F7 T7 P7 O1", "FP2 F8 T8 P8 O2", "FP1 F3 C3 P3 O1", "FP2 F4 C4 P4 O2", "FPZ FZ CZ PZ OZ"];
const OLD_NAMES = new Map([["T3", "T7"], ["T4", "T8"], ["T5", "P7"], ["T6", "P8"], ["A1", "M1"], ["A2", "M2"]]);
const AASM = [["F4", "M1"], ["C4", "M1"], ["O2", "M1"], ["F3", "M2"], ["C3", "M2"], ["O1", "M2"]];
const USUAL = ["FZ", "CZ", "PZ", "OZ", "C3", "C4"];
const MOST_TRACES = 128;
const DEFAULTS = { montage: "standard", reference: "loop", highPassHz: "0.3", lowPassHz: "35", notchHz: "0", rowUv: "200", up: "-1", pageS: "30", events: "all" };

/** @param {Channel} channel */
function electrode({ label }) {
  const name = label.toUpperCase().replace(/^EEG[ _:-]+/, "").replace(/[ _:/.-].*/, "");
  return OLD_NAMES.get(name) ?? name;
}

/** Which traces are shown and how. It is remembered in this browser for nights with the same channels. */
export class Montage {
  /** @type {Trace[]} */
  traces = [];
  /** @type {Record<string, string>} */
  settings = { ...DEFAULTS };

  /**
   * @param {Channel[]} channels
   * @param {string[]} loopReference labels
   * @param {() => void} onChange
   */
  constructor(channels, loopReference, onChange) {
    this.channels = channels;
    this.onChange = onChange;
    this.form = find("#display", HTMLFormElement);
    this.key = `upstate.montage.1.${channels.map(({ index, label }) => index + label).join()}`;
    this.references = this.#references(loopReference);
    this.#select("reference").append(...[...this.references].map(([key, { name }]) => new Option(name, key)));

    const remembered = JSON.parse(localStorage.getItem(this.key) ?? "{}");
    for (const select of this.form.querySelectorAll("select")) {
      select.value = remembered.settings?.[select.name] ?? this.settings[select.name];
      select.selectedIndex = Math.max(0, select.selectedIndex);
      this.settings[select.name] = select.value;
      select.addEventListener("change", () => this.set(select.name, select.value));
    }
    this.traces = this.settings.montage === "own" ? remembered.traces : this.#preset();
    find("#add-trace", HTMLButtonElement).addEventListener("click", () => {
      const unused = channels.find(({ index }) => !this.traces.some((trace) => trace.channel === index)) ?? channels[0];
      this.#edit([...this.traces, this.#usual(unused)].slice(0, MOST_TRACES));
    });
  }

  /**
   * @param {string} name
   * @param {string} value
   */
  set(name, value) {
    this.settings[name] = this.#select(name).value = value;
    const [high, low] = [this.settings.highPassHz, this.settings.lowPassHz].map(Number);
    if (low > 0 && low <= high) {
      const other = name === "lowPassHz" ? "highPassHz" : "lowPassHz";
      this.settings[other] = this.#select(other).value = DEFAULTS[other];
    }
    if (this.settings.montage !== "own") {
      this.traces = this.#preset();
    }
    localStorage.setItem(this.key, JSON.stringify({ settings: this.settings, traces: this.traces }));
    this.onChange();
  }

  /** @param {number} by steps towards larger waves */
  zoom(by) {
    const select = this.#select("rowUv");
    this.set("rowUv", select.options[select.selectedIndex - by]?.value ?? select.value);
  }

  /** @param {number | string} index */
  channel(index) {
    return this.channels.find((channel) => channel.index === Number(index)) ?? this.channels[0];
  }

  /** @param {Trace} trace */
  label({ channel, against }) {
    const other = against === "r" ? this.#reference().short : against && this.channel(against).label;
    return this.channel(channel).label + (other ? `–${other}` : "");
  }

  /** The part of a page's address that says what is on it. Muscle and heart keep the AASM's filters. */
  query() {
    const traces = this.traces.map(({ channel, against }) => {
      const own = { EMG: "10_100", ECG: "0.3_70", OTHER: "0_0" }[this.channel(channel).kind];
      return `${channel}_${against}_${own ?? `${this.settings.highPassHz}_${this.settings.lowPassHz}`}`;
    });
    return `traces=${traces.join()}&reference=${this.#reference().indexes.join()}&notchHz=${this.settings.notchHz}`;
  }

  /**
   * Fills the table of traces.
   * @param {(channel: Channel) => HTMLElement} badBox
   */
  list(badBox) {
    const names = this.channels.map(({ index, label }) => [String(index), label]);
    const rows = this.traces.map((trace, row) => {
      /**
       * @param {string} name
       * @param {string[][]} options
       * @param {string} value
       * @param {(value: string) => Trace} change
       */
      const choice = (name, options, value, change) => {
        const select = Object.assign(make("select", ...options.map(([key, text]) => new Option(text, key))), { value, ariaLabel: `${name} of trace ${row + 1}` });
        select.addEventListener("change", () => this.#edit(this.traces.map((each) => (each === trace ? change(select.value) : each))));
        return select;
      };
      const remove = Object.assign(make("button", "×"), { className: "quiet", ariaLabel: `Remove ${this.label(trace)}`, disabled: this.traces.length === 1 });
      remove.addEventListener("click", () => this.#edit(this.traces.filter((each) => each !== trace)));
      const cells = [
        choice("Channel", names, String(trace.channel), (value) => ({ ...trace, channel: Number(value) })),
        choice("Second channel", [["r", "Reference"], ["", "Nothing"], ...names], trace.against, (against) => ({ ...trace, against })),
        badBox(this.channel(trace.channel)),
        remove,
      ];
      return make("tr", ...cells.map((cell) => make("td", cell)));
    });
    const body = find("#traces", HTMLElement);
    keepingFocus(body, () => body.replaceChildren(...rows));
  }

  /** @param {Trace[]} traces */
  #edit(traces) {
    this.traces = traces;
    this.set("montage", "own");
  }

  /** @param {string} name */
  #select(name) {
    return find(`[name=${name}]`, HTMLSelectElement, this.form);
  }

  #reference() {
    return this.references.get(this.settings.reference) ?? { name: "", short: "", indexes: [] };
  }

  /** @param {string[]} loopReference */
  #references(loopReference) {
    const eeg = this.channels.filter(({ kind }) => kind === "EEG");
    const mastoids = eeg.filter((channel) => /^M[12]$/.test(electrode(channel)));
    const loop = this.channels.filter(({ label }) => loopReference.includes(label));
    /** @type {[string, string, string, Channel[]][]} */
    const offers = [
      ["loop", "The loop's", loop.length === 1 ? loop[0].label : "ref", loop],
      ["mastoids", "Both mastoids", "M", mastoids.length === 2 ? mastoids : []],
      ["average", "Average", "avg", eeg.length > 1 ? eeg : []],
    ];
    const references = new Map([["none", { name: "As recorded", short: "", indexes: /** @type {number[]} */ ([]) }]]);
    for (const [key, name, short, channels] of offers.filter((offer) => offer[3].length > 0)) {
      references.set(key, { name, short, indexes: channels.map(({ index }) => index) });
    }
    for (const { index, label } of eeg) {
      references.set(String(index), { name: label, short: label, indexes: [index] });
    }
    return references;
  }

  /** @param {Channel} channel */
  #usual({ index, kind }) {
    const isReference = this.#reference().indexes.join() === String(index);
    return { channel: index, against: (kind === "EEG" || kind === "EOG") && !isReference ? "r" : "" };
  }

  /** @returns {Trace[]} */
  #preset() {
    if (this.settings.montage === "all") {
      return this.channels.slice(0, MOST_TRACES).map((channel) => this.#usual(channel));
    }
    /** @param {string} kind */
    const some = (kind) => this.channels.filter((channel) => channel.kind === kind);
    const eeg = some("EEG");
    const named = new Map(eeg.map((channel) => [electrode(channel), channel]));
    /** @param {string[]} names */
    const present = (names) => names.flatMap((name) => named.get(name) ?? []);
    /** @param {Channel[]} chain */
    const pairs = (chain) => chain.slice(1).map((next, i) => ({ channel: chain[i].index, against: String(next.index) }));

    const bipolar = this.settings.montage === "bipolar";
    const untouched = ["loop", "none"].includes(this.settings.reference);
    let brain = (bipolar ? CHAINS.map((chain) => chain.split(" ")) : untouched ? AASM : []).flatMap((chain) => pairs(present(chain)));
    if (bipolar && brain.length === 0) {
      brain = pairs(eeg.slice(0, 17));
    }
    if (brain.length < (bipolar ? 1 : 3)) {
      const usual = present(USUAL);
      brain = [...usual, ...eeg.filter((channel) => !usual.includes(channel))].slice(0, 6).map((channel) => this.#usual(channel));
    }
    const eyes = some("EOG").slice(0, 2).map((channel) => this.#usual(channel));
    const body = [...some("EMG").slice(0, 1), ...some("ECG").slice(0, 1)].map((channel) => this.#usual(channel));
    const traces = [...eyes, ...brain, ...body];
    return traces.length > 0 ? traces : [this.#usual(this.channels[0])];
  }
}
