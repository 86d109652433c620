// A participant whose every response is known beforehand. window.policies has a function for each task, which gets the
// screen, the number of the answer within the sitting, the number of the task's sitting, and what a perfect memory would type.
const sittings = {};
const memory = {};
let task, screens, answers;

const fetchFromServer = window.fetch;
window.fetch = async (path, options) => {
  const response = await fetchFromServer(path, options);
  if (path.endsWith("/sittings") && response.ok) {
    ({ screens } = await response.clone().json());
    sittings[task] = (sittings[task] ?? -1) + 1;
    answers = 0;
  }
  return response;
};

setInterval(() => {
  const button = document.querySelector("main > button.primary");
  task = button?.textContent === "Start" ? document.querySelector("h1").textContent : task;
  if (button && button.textContent !== "Try again") {
    button.click();
  }
}, 20);

// In the very frame of the onset, and with its time stamp set, so that no load on the machine changes a response time.
performance.mark = (name, { startTime, detail }) => {
  const screen = screens[detail];
  const cue = screen.text ?? screen.sound;
  memory[cue] = screen.answer ?? memory[cue];
  if (screen.module === "replay" || (screen.showMs !== undefined && ["location", "naming", "pairs"].includes(screen.module))) {
    return;
  }
  const { rt = 300, keys = [], error, text } = window.policies[task](screen, answers++, sittings[task], memory[cue]);
  const send = (target, event) => target.dispatchEvent(Object.defineProperty(event, "timeStamp", { value: startTime + rt }));
  for (const key of keys) {
    const letter = (screen.keys === 8 ? "ASDFJKL;" : "DFJK")[key - 1];
    send(window, new KeyboardEvent("keydown", { code: letter === ";" ? "Semicolon" : letter ? `Key${letter}` : key }));
  }
  if (error !== undefined) {
    const at = (x, y) => ({ clientX: innerWidth / 2 + x, clientY: innerHeight / 2 + y });
    const inward = (px, share) => px + (px > 0 ? -1 : 1) * share * error;
    // A drop on the very centre counts as a slip, so Enter confirms it.
    send(window, new PointerEvent("pointerdown", at(0, 0)));
    send(window, new PointerEvent("pointerup", at(inward(screen.x, 0.6), inward(screen.y, 0.8))));
    send(window, new KeyboardEvent("keydown", { key: "Enter" }));
  }
  if (text !== undefined) {
    const form = document.querySelector("form");
    Object.assign(form.querySelector("input") ?? {}, { value: text });
    const submitter = [...form.querySelectorAll("button")].find((button) => button.value === text && (text !== "" || button.formNoValidate)) ?? form.querySelector(".primary");
    queueMicrotask(() => send(form, new SubmitEvent("submit", { submitter, cancelable: true })));
  }
};
