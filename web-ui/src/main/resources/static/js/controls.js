/** @import { Panel } from "./types.js" */
import { call } from "./api.js";
import { find, show } from "./dom.js";
import { signed } from "./plot.js";

/** The bedside console's commands, as forms. Each shows what the agent answered, never what was asked. */
export class Controls {
  #busy = false;
  #linked = false;

  /**
   * @param {HTMLElement} card
   * @param {string} session
   */
  constructor(card, session) {
    this.card = card;
    this.session = session;
    for (const form of card.querySelectorAll("form")) {
      form.addEventListener("submit", (event) => {
        event.preventDefault();
        this.#send(form, event.submitter);
      });
    }
  }

  /** @param {boolean} linked */
  link(linked) {
    this.#linked = linked;
    find("fieldset", HTMLFieldSetElement, this.card).disabled = !linked;
  }

  /** @param {Panel} panel */
  take(panel) {
    show(this.card, "volume", panel.volumeDb === 0 ? "as in the protocol" : `${signed(panel.volumeDb)} dB`);
    show(this.card, "lights", panel.lights ?? "not marked");
    show(this.card, "spares", Object.entries(panel.spares).map(([lost, spare]) => `${spare} for ${lost}`).join(", ") || "none in use");
    fill(find("#followed", HTMLSelectElement), panel.followed);
    fill(find("#spare", HTMLSelectElement), panel.channels);
  }

  /**
   * @param {HTMLFormElement} form
   * @param {HTMLElement | null} button
   */
  async #send(form, button) {
    const question = form.dataset.confirm;
    if (this.#busy || !this.#linked || (question && !confirm(question))) {
      return;
    }
    const typed = [...new FormData(form, button).getAll("value")].join(" = ");
    const answer = find("#answer", HTMLElement);
    answer.textContent = "Waiting for the bed…";
    this.#busy = true;
    /** @type {{outcome: string} | null} */
    const done = await call("POST", `/sessions/${this.session}/commands`, { action: button?.dataset.action, value: typed || null }, find("#refusal", HTMLElement));
    this.#busy = false;
    answer.textContent = done ? `The bed says: ${done.outcome}` : "";
    if (done && button?.dataset.action === "note") {
      form.reset();
    }
  }
}

/**
 * @param {HTMLSelectElement} select
 * @param {string[]} labels
 */
function fill(select, labels) {
  if ([...select.options].map((option) => option.value).join("\n") !== labels.join("\n")) {
    select.replaceChildren(...labels.map((label) => new Option(label, label)));
  }
}
