// Ties the reader's choices and the live state to the panels.
import { drawAlerts } from "./alerts.js";
import { drawCharts } from "./charts.js";
import { assignColors } from "./colors.js";
import { byId } from "./dom.js";
import { drawHealth } from "./health.js";
import { Live } from "./live.js";
import { drawNetwork } from "./network.js";
import { drawEmpty, drawNotices } from "./notices.js";
import { go, place, query } from "./place.js";
import { drawChanges, drawRejected } from "./records.js";
import { drawTop } from "./top.js";
import { keyOf, plural, visible } from "./words.js";

/** Faster than this, a reader cannot follow the rows. */
const FRAME_MILLIS = 250;

let live = null;
let range = "5m";
let frame = 0;
let drawnAt = 0;

function follow() {
  const { graph, item } = place();
  if (live?.state.graph !== graph) {
    live?.close();
    live = new Live(graph, schedule);
  }
  live.chart(item, range);
}

function schedule() {
  frame ||= setTimeout(
    () => {
      frame = 0;
      drawnAt = performance.now();
      draw();
    },
    drawnAt + FRAME_MILLIS - performance.now(),
  );
}

function draw() {
  const { state } = live;
  const names = Object.keys(state.overview?.graphs ?? {});
  if (state.graph === null && names.length > 0) {
    location.replace(`#${query(names.includes("default") ? "default" : names[0], null)}`);
    return;
  }
  const now = live.now();
  const ranked = state.ranking !== null && state.ranking.top.length > 0;
  const view = {
    ...state,
    now,
    ranked,
    selected: state.item && keyOf(state.item),
    alarmed: new Set(state.alerts.firing.map(keyOf)),
  };
  document.querySelectorAll(".needs-data").forEach((panel) => (panel.hidden = !ranked));
  byId("panels").classList.toggle("ranked", ranked);
  assignColors(state.chart.series.map(keyOf));
  drawSelector(view, names);
  drawNotices(view);
  drawEmpty(view);
  drawAlerts(view);
  drawRejected(view);
  if (ranked)
    [drawHealth, drawTop, drawChanges, drawNetwork, drawCharts].forEach((panel) => panel(view));
}

function drawSelector({ graph, overview }, names) {
  if (overview === null) return;
  byId("selector").hidden = graph === null;
  // An open list closes when its options are touched.
  const label = (name) =>
    visible(name) +
    (overview.graphs[name] > 0 ? ` · ${plural(overview.graphs[name], "alert")}` : "");
  const options = (graph === null || names.includes(graph) ? names : [...names, graph]).map(
    (name) => new Option(label(name), name),
  );
  const select = byId("graphs");
  if (
    options.length !== select.length ||
    options.some((option, i) => !option.isEqualNode(select.options[i]))
  ) {
    select.replaceChildren(...options);
  }
  if (select.value !== graph) select.value = graph;
}

/** Anything with a `data-item` shows that item's history. Choosing it again shows all. */
function choose(event) {
  const key = event.target.closest("[data-item]")?.dataset.item;
  if (key === undefined) return;
  const [node, target] = JSON.parse(key);
  const again = live.state.item !== null && keyOf(live.state.item) === key;
  go(live.state.graph, again ? null : { node, target });
  if (!again) byId("history").scrollIntoView({ block: "nearest", behavior: "smooth" });
}

document.addEventListener("click", choose);
byId("graphs").addEventListener("change", (event) => go(event.target.value, null));
byId("unselect").addEventListener("click", () => go(live.state.graph, null));
byId("ranges").addEventListener("click", (event) => {
  range = event.target.value ?? range;
  follow();
});
addEventListener("hashchange", follow);
addEventListener("resize", schedule);
// Ages move on even when nothing arrives.
setInterval(schedule, 1000);
follow();
