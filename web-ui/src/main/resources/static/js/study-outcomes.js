import "./api-forms.js";
import { followJob } from "./job.js";

if (document.querySelector("#eeg[data-pending=true]")) {
  followJob(`/api/v1${location.pathname}/eeg`);
}

document.querySelector("#print")?.addEventListener("click", () => print());
