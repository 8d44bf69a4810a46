// Starts the page. The address names the chosen key, so that a link can lead to it.

function browse(keys) {
  let charts;
  const markKey = listKeys(keys, (key) => {
    location.hash = new URLSearchParams({ key: key.name });
  });
  const showChosen = () => {
    const name = new URLSearchParams(location.hash.slice(1)).get("key");
    const key = keys.find((candidate) => candidate.name === name) ?? keys[0];
    markKey(key);
    charts?.destroy();
    charts = showKey(key);
    charts.showAll();
  };
  showChosen();
  addEventListener("hashchange", showChosen);
  // A canvas keeps the colours that it was drawn in.
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", showChosen);
  new ResizeObserver(() => requestAnimationFrame(() => charts.fitWidth())).observe(byId("main"));

  byId("earlier").onclick = () => charts.move(1, -0.5);
  byId("later").onclick = () => charts.move(1, 0.5);
  byId("zoom-in").onclick = () => charts.move(1 / 3, 0);
  byId("zoom-out").onclick = () => charts.move(3, 0);
  byId("zoom-all").onclick = () => charts.showAll();
}

showHeader(overview);
showSettings(overview);
showRejects(overview);
if (overview.keys.length === 0) {
  byId("status").textContent = "This run holds no sample. A running job shows its samples at each checkpoint.";
} else {
  byId("status").textContent = "DecompressionStream" in window ? "Loading…" : "This page needs a newer browser.";
  const keys = await unpackKeys();
  byId("status").hidden = true;
  byId("main").hidden = false;
  browse(keys);
}
