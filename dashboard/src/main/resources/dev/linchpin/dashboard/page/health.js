// The headline, and the row of figures under it.
import { byId, element, write } from "./dom.js";
import { measureOf } from "./measures.js";
import { ago, count, duration, nameOf, percent, plural, rough, score, shorten } from "./words.js";

const tile = (id, label, value, note, kind = "") => {
  const made = element(
    "div",
    kind,
    element("dt", "", label),
    element("dd", "", value),
    element("dd", "note", note),
  );
  made.id = `tile-${id}`;
  return made;
};

export function drawHealth(view) {
  drawHeadline(view);
  const { ranking, health, rejected } = view;
  const { work, centralization } = ranking;
  const rate = health?.events_per_second ?? null;
  const waiting = health?.unranked_events ?? 0;
  write(
    "tiles",
    tile("size", "Nodes", count(ranking.nodes), plural(ranking.edges, "edge")),
    tile(
      "rate",
      "Events / s",
      rate === null ? "–" : rate < 10 ? rough(rate) : count(rate),
      waiting > Math.max(100, rate)
        ? `${count(waiting)} not yet ranked`
        : `${count(ranking.events)} in all`,
    ),
    tile(
      "delay",
      "Delay",
      work.delay_millis === undefined ? "–" : duration(work.delay_millis),
      `${duration(work.millis)} on ${plural(work.sources, "source")}`,
    ),
    ranking.exact
      ? tile(
          "exact",
          "Scores",
          "Exact",
          ranking.rounded
            ? "weights rounded"
            : work.strategy === "cover"
              ? "updated incrementally"
              : "computed afresh",
        )
      : tile(
          "exact",
          "Scores",
          "Estimated",
          `from ${plural(ranking.samples ?? 0, "sample")}`,
          "warn",
        ),
    centralization !== undefined &&
      tile("centralization", "Centralization", percent(centralization), "a star is 100%"),
    tile(
      "rejected",
      "Rejected records",
      count(rejected.count),
      health?.dropped_events > 0
        ? `${count(health.dropped_events)} outside the window`
        : rejected.count > 0
          ? `last ${ago(rejected.recent[0].time, view.now)}`
          : "all input understood",
      rejected.count > 0 ? "warn" : "",
    ),
  );
}

function drawHeadline({ ranking, health, alerts, now }) {
  const [leader, second] = ranking.top;
  const measure = measureOf(ranking);
  const name = element("bdi", "", shorten(nameOf(leader), 48));
  // A sample drawn by degree is not scaled, so its scores are no share of anything.
  const estimate =
    leader.error === undefined
      ? `its sampled score is ${score(leader.score)}`
      : `by estimate, ${measure.meaning(leader)}`;
  const meaning = element(
    "span",
    "muted",
    `: ${ranking.exact ? measure.meaning(leader) : estimate}`,
  );
  if (leader.score === 0) {
    write("headline", "No node stands out", element("span", "muted", ": every score is 0"));
  } else {
    const tied = second !== undefined && leader.score - second.score <= 1e-9 * leader.score;
    write("headline", name, ` ${tied ? "shares the lead" : measure.role}`, meaning);
  }
  const published = health?.ranked_at ? `, ranked ${ago(health.ranked_at, now)}` : "";
  write("subline", `Epoch ${count(ranking.epoch)}${published}`);
  const firing = alerts.firing_count;
  write("verdict", firing > 0 ? `${plural(firing, "alert")} firing` : "No alerts firing");
  byId("verdict").className = `pill ${firing > 0 ? "bad solid" : "good"}`;
}
