// A classic script, so that it runs before the first paint: a white flash would wake a sleeper.
(() => {
  const KEY = "upstate.theme";
  const systemDark = matchMedia("(prefers-color-scheme: dark)");
  const chosen = () => localStorage.getItem(KEY) ?? "auto";

  function apply() {
    const automatic = systemDark.matches ? "dark" : "light";
    document.documentElement.dataset.theme = chosen() === "auto" ? automatic : chosen();
    dispatchEvent(new Event("themechange"));
  }

  apply();
  systemDark.addEventListener("change", apply);
  addEventListener("storage", apply);
  document.addEventListener("readystatechange", () => {
    /** @type {HTMLSelectElement} */ (document.getElementById("theme")).value = chosen();
  });
  addEventListener("change", ({ target }) => {
    if (target instanceof HTMLSelectElement && target.id === "theme") {
      localStorage.setItem(KEY, target.value);
      apply();
    }
  });
})();
