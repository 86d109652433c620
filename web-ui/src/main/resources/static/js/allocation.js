import { upload } from "./upload.js";

const form = document.querySelector("form[data-route]");
if (form instanceof HTMLFormElement) {
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (await upload(form)) {
      location.reload();
    }
  });
}
