import { find } from "./dom.js";
import { keepFresh } from "./server.js";

keepFresh(find("main", HTMLElement).dataset.address ?? "", (id) => {
  if (id === "pairing") {
    document.getElementById("offer")?.remove();
  }
});
