import "./api-forms.js";
import { followJob } from "./job.js";

if (document.querySelector("#progress")) {
  followJob(`/api/v1${location.pathname}/status`);
}
