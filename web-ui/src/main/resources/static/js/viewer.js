// Pages through a night, for review or for blind scoring. The server decides what each mode is sent.
import { find, keepingFocus, make, show } from "./dom.js";
import { request } from "./server.js";
import { EPOCH_S, StageStrip } from "./stage-strip.js";
import { Edits } from "./viewer-edits.js";
import { Montage } from "./viewer-montage.js";
import { Pages } from "./viewer-pages.js";
import { Paper } from "./viewer-paper.js";
import { describe, isStimulus, SiteClock } from "./words.js";

/** @typedef {import("./stage-strip.js").Stretch} Stretch */
/** @typedef {import("./viewer-edits.js").Mark} Mark */
/** @typedef {import("./viewer-montage.js").Channel} Channel */
/** @typedef {{durationS: number, channels: Channel[], reference: string[], gaps: Stretch[], masks: Stretch[], events: import("./viewer-paper.js").NightEvent[]}} Layout */
/** @typedef {{stages: (string | null)[], finished: boolean, counts: boolean}} OwnScoring */

const STAGE_KEYS = new Map([["w", "W"], ["0", "W"], ["1", "N1"], ["2", "N2"], ["3", "N3"], ["r", "R"], ["5", "R"]]);
const AHEAD = [1, 2, -1];
const ADDRESS_AFTER_MS = 400;

const page = find("main", HTMLElement);
const scoring = page.dataset.scoring === "true";
const mayMark = page.dataset.mayMark === "true";
const route = `/api/v1/sessions/${page.dataset.session}`;
const modeRoute = `${route}/${scoring ? "scoring" : "viewer"}`;
const clock = new SiteClock(page);
const mistake = find("#mistake", HTMLElement);
const epochField = find("#epoch", HTMLInputElement);

/** @param {string} why */
function complain(why) {
  mistake.textContent = why;
  mistake.hidden = false;
}

/** @param {string} path */
async function load(path) {
  const response = await request(path);
  const answer = await response?.json().catch(() => null);
  if (!response?.ok) {
    complain(answer?.detail ?? "The night did not load. Reload the page.");
  }
  return response?.ok ? answer : null;
}

class Viewer {
  fromS = 0;
  /** @type {Map<string, import("./viewer-paper.js").Waves | undefined>} */
  waves = new Map();
  /** @type {string | null} the page that is on the paper, which may not yet be the one that is wanted */
  shown = null;
  wanted = "";
  /** @type {Float32Array[]} */
  values = [];
  /** @type {Mark[] | null} */
  listed = null;
  finished = false;
  addressTimer = 0;

  /** @param {Layout} layout */
  constructor(layout) {
    this.layout = layout;
    this.pages = new Pages(`${modeRoute}/signal`);
    this.paper = new Paper(find("#signals", HTMLCanvasElement), clock);
    this.strip = new StageStrip(find("#strip", HTMLCanvasElement), clock, layout.durationS, (timeS) => this.go(timeS));
    this.edits = new Edits(route, () => this.edited(), complain);
    this.montage = new Montage(layout.channels, layout.reference, () => this.remount());
  }

  get pageS() {
    return Number(this.montage.settings.pageS);
  }

  get epoch() {
    return Math.floor(this.fromS / EPOCH_S);
  }

  get lastS() {
    return scoring ? (this.edits.stages.length - 1) * EPOCH_S : Math.max(0, Math.ceil(this.layout.durationS / this.pageS - 1) * this.pageS);
  }

  remount() {
    this.listed = null;
    this.listMarks();
    this.loadWaves();
    this.go(this.fromS);
  }

  /** @param {number} timeS */
  async go(timeS) {
    const { pageS } = this;
    this.fromS = Math.min(this.lastS, Math.max(0, Math.floor(timeS / pageS) * pageS));
    /** @param {number} fromS */
    const query = (fromS) => `fromS=${fromS}&durationS=${pageS}&columns=${this.paper.columns()}&${this.montage.query()}`;
    const wanted = (this.wanted = query(this.fromS));
    const arriving = this.pages.get(wanted);
    this.paper.canvas.classList.add("waiting-page");
    this.showPlace();
    const values = await arriving;
    if (wanted !== this.wanted) {
      return;
    }
    if (typeof values === "string") {
      complain(values);
      return;
    }
    this.values = values;
    this.shown = wanted;
    this.draw();
    this.paper.canvas.classList.remove("waiting-page");
    this.paper.canvas.dataset.from = String(this.fromS);
    // Browsers limit how often the address may change, and a held key would pass that.
    clearTimeout(this.addressTimer);
    this.addressTimer = setTimeout(() => history.replaceState(null, "", `#at=${this.fromS}`), ADDRESS_AFTER_MS);
    for (const fromS of AHEAD.map((pages) => this.fromS + pages * pageS).filter((at) => at >= 0 && at <= this.lastS)) {
      this.pages.get(query(fromS));
    }
  }

  showPlace() {
    const { stages } = this.edits;
    const epochs = scoring ? stages.length : Math.ceil(this.layout.durationS / EPOCH_S);
    Object.assign(epochField, { value: this.epoch + 1, max: epochs });
    show(document, "place", `of ${epochs} · ${clock.time(this.fromS)}${scoring ? ` · ${stages.filter(Boolean).length} scored` : ""}`);
    for (const button of document.querySelectorAll("button")) {
      if (button.dataset.stage) {
        button.ariaPressed = String(stages[this.epoch] === button.dataset.stage);
      }
    }
    this.strip.cursor = { onsetS: this.fromS, durationS: this.pageS };
    this.strip.plot.draw();
  }

  draw() {
    if (this.shown !== this.wanted) {
      return;
    }
    const { settings, traces } = this.montage;
    const { marks } = this.edits;
    /** @param {string | undefined} label */
    const artefacts = (label) => marks.flatMap(({ channel, onsetS, durationS = 0 }) => (channel === label && onsetS !== undefined ? [{ onsetS, durationS }] : []));
    const rows = traces.map((trace, i) => {
      const channel = this.montage.channel(trace.channel);
      const waves = settings.events === "all" ? this.waves.get(channel.label) : undefined;
      return { label: this.montage.label(trace), channel, values: this.values[i], bad: Boolean(this.badMark(channel)), artefacts: artefacts(channel.label), waves };
    });
    this.paper.show({
      ...this.layout,
      fromS: this.fromS,
      pageS: this.pageS,
      rowUv: Number(settings.rowUv),
      up: Number(settings.up),
      rows,
      artefacts: artefacts(undefined),
      events: settings.events === "none" ? [] : this.layout.events,
      stageAt: (timeS) => this.strip.lanes.map(({ spans }) => spans.find(({ onsetS, durationS }) => timeS >= onsetS && timeS < onsetS + durationS)?.stage ?? "?").join(" / "),
    });
  }

  edited() {
    if (scoring) {
      const spans = this.edits.stages.flatMap((stage, epoch) => (stage ? [{ onsetS: epoch * EPOCH_S, durationS: EPOCH_S, stage }] : []));
      this.strip.lanes = [{ title: "Yours", spans }];
      find("#finish", HTMLButtonElement).disabled = this.finished || spans.length === 0;
    }
    if (mayMark) {
      find("#undo", HTMLButtonElement).disabled = !this.edits.canUndo;
    }
    this.listMarks();
    this.showPlace();
    this.draw();
  }

  async loadWaves() {
    const labels = this.montage.traces.map(({ channel }) => this.montage.channel(channel).label).filter((label) => !this.waves.has(label));
    if (!scoring && labels.length > 0) {
      labels.forEach((label) => this.waves.set(label, undefined));
      const found = await load(`${modeRoute}/waves?channels=${labels.map(encodeURIComponent).join()}`);
      labels.forEach((label) => this.waves.set(label, found?.[label]));
      this.draw();
    }
  }

  /** @param {Channel} channel */
  badMark({ label }) {
    return this.edits.marks.find((mark) => mark.channel === label && mark.onsetS === undefined);
  }

  listMarks() {
    if (this.listed === this.edits.marks) {
      return;
    }
    this.listed = this.edits.marks;
    this.montage.list((channel) => {
      const mark = this.badMark(channel);
      const box = Object.assign(make("input"), { type: "checkbox", checked: Boolean(mark), disabled: !mayMark, ariaLabel: `${channel.label} is bad` });
      box.addEventListener("change", () => this.edits.mark(mark ?? { channel: channel.label }, !mark));
      return box;
    });
    const marks = this.edits.marks.map((mark) => {
      const text = mark.durationS === undefined ? `${mark.channel} is bad` : `Artefact of ${mark.durationS.toFixed(1)} s in ${mark.channel ?? "all channels"}`;
      const remove = Object.assign(make("button", "Remove"), { className: "quiet", hidden: !mayMark });
      remove.addEventListener("click", () => this.edits.mark(mark, false));
      return { onsetS: mark.onsetS, parts: [make("span", text), remove] };
    });
    const notes = this.layout.events.filter((event) => !isStimulus(event)).map((event) => ({ onsetS: event.onsetS, parts: [make("span", describe(event) ?? "")] }));
    const items = [...marks, ...notes].sort((a, b) => (a.onsetS ?? -1) - (b.onsetS ?? -1)).map(({ onsetS, parts }) => {
      const when = onsetS === undefined ? make("time", "All night") : Object.assign(make("a", clock.time(onsetS)), { href: `#at=${onsetS}` });
      return make("li", when, ...parts);
    });
    const list = find("#marks", HTMLElement);
    keepingFocus(list, () => list.replaceChildren(...items));
  }

  /** @param {string | null} stage */
  score(stage) {
    // Nobody scores a page that they have not seen.
    if (this.shown === this.wanted) {
      const { epoch, fromS } = this;
      if (stage) {
        this.go(fromS + EPOCH_S);
      }
      this.edits.score(epoch, stage, fromS);
    }
  }

  toggleArtefact() {
    const mark = this.edits.marks.find(({ channel, onsetS, durationS = 0 }) => !channel && onsetS === this.fromS && durationS <= this.pageS);
    this.edits.mark(mark ?? { onsetS: this.fromS, durationS: this.pageS }, !mark);
  }

  /** @param {{onsetS: number}[]} places in order; after the last comes the first */
  next(places) {
    const place = places.find(({ onsetS }) => onsetS >= this.fromS + this.pageS) ?? places[0];
    this.go(place?.onsetS ?? this.fromS);
  }

  /**
   * @param {string} key
   * @returns {boolean} whether it is one of the viewer's
   */
  press(key, many = false) {
    const stepS = this.pageS * (many ? 10 : 1);
    /** @type {Record<string, unknown>} */
    const actions = {
      ArrowLeft: () => this.go(this.fromS - stepS),
      ArrowRight: () => this.go(this.fromS + stepS),
      Home: () => this.go(0),
      End: () => this.go(this.lastS),
      "+": () => this.montage.zoom(1),
      "=": () => this.montage.zoom(1),
      "-": () => this.montage.zoom(-1),
      a: mayMark && (() => this.toggleArtefact()),
      u: mayMark && (() => this.go(this.edits.undo() ?? this.fromS)),
      c: !scoring && (() => this.next(this.layout.events.filter(isStimulus))),
      d: !scoring && (() => this.next(this.strip.differences)),
      n: scoring && (() => this.next(this.edits.stages.flatMap((stage, epoch) => (stage ? [] : [{ onsetS: epoch * EPOCH_S }])))),
      Delete: scoring && (() => this.score(null)),
      Backspace: scoring && (() => this.score(null)),
    };
    const stage = scoring && STAGE_KEYS.get(key);
    const action = stage ? () => this.score(stage) : actions[key];
    if (typeof action === "function") {
      action();
    }
    return typeof action === "function";
  }

  async finish() {
    const unscored = this.edits.stages.filter((stage) => !stage).length;
    if (unscored === 0 || confirm(`${unscored} of the ${this.edits.stages.length} epochs are unscored. Finish all the same?`)) {
      this.showFinished(await this.edits.finish());
    }
  }

  /** @param {OwnScoring | null} own */
  showFinished(own) {
    this.finished = Boolean(own?.finished);
    if (own?.finished) {
      Object.assign(find("#finish", HTMLButtonElement), {
        textContent: own.counts ? "Finished, and it counts" : "Finished; another counts",
        title: "You can still change any epoch. Hypnograms says which one counts.",
        className: "quiet",
        disabled: true,
      });
    }
  }
}

/** @param {Viewer} viewer */
function listen(viewer) {
  const paper = find("#paper", HTMLElement);
  const backToPaper = () => paper.focus({ preventScroll: true });
  addEventListener("keydown", (event) => {
    const typing = event.target instanceof Element && event.target.matches("select, input:not([type=checkbox])");
    const modified = event.ctrlKey || event.metaKey;
    const key = event.key.length === 1 ? event.key.toLowerCase() : event.key;
    if (!typing && !event.altKey && (!modified || (key === "z" && !event.shiftKey)) && viewer.press(modified ? "u" : key, event.shiftKey)) {
      event.preventDefault();
    }
  });
  for (const button of document.querySelectorAll("button")) {
    const { key } = button.dataset;
    if (key) {
      button.addEventListener("click", () => viewer.press(key));
    }
  }
  // A menu that kept the focus would take the next stage's key for a choice. Whoever tabbed to it keeps their place.
  let pointed = true;
  addEventListener("pointerdown", () => (pointed = true));
  addEventListener("keydown", ({ key }) => (pointed &&= key !== "Tab"));
  for (const menus of ["#display", "#traces"]) {
    find(menus, HTMLElement).addEventListener("change", () => pointed && backToPaper());
  }
  epochField.addEventListener("change", () => {
    viewer.go(((Number(epochField.value) || 1) - 1) * EPOCH_S);
    backToPaper();
  });
  document.querySelector("#finish")?.addEventListener("click", () => viewer.finish());
  addEventListener("hashchange", () => {
    viewer.go(askedS() ?? viewer.fromS);
    paper.focus();
  });
  addEventListener("resize", () => viewer.go(viewer.fromS));
  if (mayMark) {
    viewer.paper.listen((stretch, channel) => viewer.edits.mark({ ...stretch, channel }, true));
  }
}

function askedS() {
  const at = /^#at=(-?[\d.]+)$/.exec(location.hash);
  return at ? Number(at[1]) || 0 : undefined;
}

const [layout, marks, stages] = await Promise.all([`${modeRoute}/layout`, `${route}/marks`, scoring ? modeRoute : `${route}/agreement${location.search}`].map(load));
if (layout?.channels.length === 0) {
  complain("This recording has no EEG, EOG or EMG to show.");
} else if (layout && marks && stages) {
  const viewer = new Viewer(layout);
  viewer.edits.marks = marks;
  if (scoring) {
    viewer.edits.stages = stages.stages;
    viewer.showFinished(stages);
  } else {
    viewer.strip.compare(stages);
    viewer.strip.plot.canvas.classList.toggle("two", viewer.strip.lanes.length > 1);
    find("[data-key=d]", HTMLElement).hidden = viewer.strip.differences.length === 0;
    find("[data-key=c]", HTMLElement).hidden = !viewer.layout.events.some(isStimulus);
  }
  viewer.edited();
  viewer.loadWaves();
  listen(viewer);
  await viewer.go(askedS() ?? EPOCH_S * Math.max(0, viewer.edits.stages.indexOf(null)));
  find("#desk", HTMLElement).ariaBusy = "false";
}
