// Whether the page can be trusted, and what to do while it has nothing to show.
import { byId, element, write } from "./dom.js";
import { age, ago, count, percent, plural, visible } from "./words.js";

const PATIENCE_MILLIS = 15_000;
const LONG_EPOCH_MILLIS = 2000;
const openedAt = Date.now();

/** Why what is shown may be out of date, or null. */
function trouble({ connection, overview, health, now }) {
  if (connection === "lost") {
    const since = overview ? ` What you see is from ${ago(overview.time, now)}.` : "";
    return { pill: "Disconnected", title: "Connection lost.", text: `Trying again.${since}` };
  }
  if (overview === null) return null;
  if (!overview.kafka.connected) {
    return {
      pill: "Stale",
      title: "Data is stale.",
      text: `Kafka at ${overview.kafka.servers} cannot be read.`,
    };
  }
  if (!overview.kafka.current) return null;
  if (overview.heard_at === null) {
    const waited = Date.now() - openedAt > PATIENCE_MILLIS;
    return waited
      ? { pill: "No job", title: "No job has been heard.", text: "Start one with linchpin run." }
      : null;
  }
  if (now - Date.parse(overview.heard_at) > PATIENCE_MILLIS) {
    const text = `The job was last heard ${ago(overview.heard_at, now)}. Check that it is running.`;
    return { pill: "Stale", title: "Data is stale.", text };
  }
  if (health?.state === "stuck") {
    const text = `The job has accepted ${plural(health.unranked_events, "event")} that no ranking includes. Check its checkpoints.`;
    return { pill: "Stale", title: "Data is stale.", text };
  }
  return null;
}

const notice = (kind, title, text) =>
  element("p", `notice ${kind}`, element("b", "", title), " ", text);

export function drawNotices(view) {
  const problem = trouble(view);
  const { overview, alerts, graph } = view;
  const waiting =
    overview === null
      ? "Connecting"
      : !overview.kafka.current
        ? "Loading"
        : !overview.heard_at && "Waiting";
  const undelivered = (overview?.alertmanagers ?? []).filter((target) => target.problem !== null);
  write(
    "notices",
    problem && notice("bad", problem.title, problem.text),
    ...undelivered.map(({ url, problem: why }) =>
      notice("warn", "Alerts are not being delivered.", `${url}: ${why}.`),
    ),
  );
  write("pulse", problem?.pill ?? (waiting || "Live"));
  byId("pulse").className = `pill ${problem ? "bad" : waiting ? "" : "good"}`;
  document.body.classList.toggle("stale", problem !== null);
  const firing = alerts.firing_count > 0 ? `(${count(alerts.firing_count)}) ` : "";
  document.title = `${firing}${graph === null ? "" : `${visible(graph)} · `}Linchpin`;
  drawProgress(view, problem === null);
}

function drawProgress({ health, now }, trusted) {
  const spent = trusted && health?.computing_since ? now - Date.parse(health.computing_since) : 0;
  const panel = byId("progress");
  panel.hidden = spent < LONG_EPOCH_MILLIS;
  if (panel.hidden) return;
  const done = health.progress;
  write("progress-text", `Computing epoch ${count(health.epoch + 1)}: ${percent(done)}`);
  write(
    "progress-left",
    done > 0.01 ? `about ${age((spent * (1 - done)) / done)} left` : `${age(spent)} so far`,
  );
  panel.querySelector(".meter").ariaValueNow = Math.round(100 * done);
  panel.querySelector("i").style.width = `${100 * done}%`;
}

/** A word for the shell, whatever it holds. */
const quoted = (text) => (/^[\w.:,-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`);

export function drawEmpty({ ranked, ranking, overview, graph, health }) {
  const computing = ranking === null && Boolean(health?.computing_since);
  byId("empty").hidden = ranked || computing || !overview?.kafka.current;
  if (byId("empty").hidden) return;
  const named = graph === null || graph === "default" ? {} : { graph };
  const edge = (source, target) => quoted(visible(JSON.stringify({ source, target, ...named })));
  const lines = `printf '%s\\n' ${edge("a", "b")} ${edge("b", "c")} |\n  `;
  const { servers, edges_topic: topic } = overview.kafka;
  const options = [
    servers !== "127.0.0.1:9092" && ` --bootstrap-servers ${quoted(servers)}`,
    topic !== "linchpin.edges" && ` --edges-topic ${quoted(topic)}`,
  ];
  write(
    "empty-title",
    graph === null ? "Waiting for the first edge" : `Graph ${visible(graph)} has no edges`,
  );
  write("empty-feed", lines, "scripts/linchpin feed -", ...options);
  write("empty-kcat", lines, `kcat -P -b ${quoted(servers)} -t ${quoted(topic)}`);
}
