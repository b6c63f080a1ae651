// Runs before the first paint, so that a chosen theme never flashes the other one.
(() => {
  const root = document.documentElement;
  const system = matchMedia("(prefers-color-scheme: dark)");
  let chosen = null;

  // A browser that blocks storage throws, and then the choice lasts for this visit only.
  const stored = (use) => {
    try {
      return use(localStorage);
    } catch {
      return null;
    }
  };
  const apply = () => {
    root.dataset.theme = chosen ?? (system.matches ? "dark" : "light");
  };

  chosen = stored((storage) => storage.getItem("linchpin-theme"));
  apply();
  system.addEventListener("change", apply);
  document.addEventListener("click", (event) => {
    if (event.target.closest("#theme")) {
      chosen = root.dataset.theme === "dark" ? "light" : "dark";
      stored((storage) => storage.setItem("linchpin-theme", chosen));
      apply();
    }
  });
})();
