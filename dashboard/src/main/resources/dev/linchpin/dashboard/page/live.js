// The connection to the server: one stream, and the requests that its events call for.
import { query } from "./place.js";

/** The server sends `health` every second, so this long without one is a dead connection. */
const SILENCE_MILLIS = 8000;
const RETRY_MILLIS = 2000;

/** Keeps what is known of one graph in `state`, and calls `changed` whenever that changes. */
export class Live {
  state = {
    graph: null,
    connection: "connecting",
    overview: null,
    health: null,
    ranking: null,
    earlierRanks: [],
    lastChange: null,
    alerts: { firing_count: 0, firing: [], recent: [] },
    rejected: { count: 0, recent: [] },
    chart: { times: [], series: [] },
    item: null,
    range: "5m",
  };

  #changed;
  #stream = null;
  #watchdog = 0;
  #skew = 0;
  #stale = new Set();
  #fetching = new Set();

  constructor(graph, changed) {
    this.state.graph = graph;
    this.#changed = changed;
    this.#connect();
  }

  /** The present by the server's clock, since the reader's may be wrong. */
  now() {
    return Date.now() + this.#skew;
  }

  chart(item, range) {
    Object.assign(this.state, { item, range });
    this.#refresh("chart", true);
    this.#changed();
  }

  close() {
    this.#changed = () => {};
    this.#stale.clear();
    this.#stream.close();
    clearTimeout(this.#watchdog);
  }

  #connect() {
    const { state } = this;
    // Before any graph is chosen, the empty name asks for health alone.
    this.#stream = new EventSource(this.#url("stream", query(state.graph ?? "", null)));
    this.#stream.onerror = () => this.#lose();
    this.#expect();
    ["chart", "alerts", "rejected"].forEach((part) => this.#stale.add(part));
    let arriving = null;
    this.#on("ranking", (ranking) => {
      arriving = ranking;
    });
    this.#on("movement", ({ ranks }) => {
      if (state.ranking?.epoch !== arriving.epoch) this.#stale.add("chart");
      Object.assign(state, { ranking: arriving, earlierRanks: ranks });
      if (arriving.changed > 0) state.lastChange = arriving;
    });
    this.#on("alert", () => this.#refresh("alerts"));
    this.#on("health", (overview) => {
      this.#skew = Date.parse(overview.time) - Date.now();
      Object.assign(state, { connection: "open", overview, health: overview.health[0] ?? null });
      if (overview.rejected !== state.rejected.count) this.#stale.add("rejected");
      if ((overview.graphs[state.graph] ?? 0) !== state.alerts.firing_count)
        this.#stale.add("alerts");
      [...this.#stale].forEach((part) => this.#refresh(part));
    });
  }

  #on(event, handle) {
    this.#stream.addEventListener(event, (message) => {
      this.#expect();
      handle(JSON.parse(message.data));
      this.#changed();
    });
  }

  #expect() {
    clearTimeout(this.#watchdog);
    this.#watchdog = setTimeout(() => this.#lose(), SILENCE_MILLIS);
  }

  // EventSource gives up for good after an HTTP error, so the page reconnects by itself.
  #lose() {
    this.#stream.close();
    clearTimeout(this.#watchdog);
    this.#watchdog = setTimeout(() => this.#connect(), RETRY_MILLIS);
    this.state.connection = "lost";
    this.#changed();
  }

  /** One request a part at a time. What is missed meanwhile is fetched at the next `health`. */
  async #refresh(part, urgent = false) {
    const url = this.#source(part);
    if (this.#fetching.has(part) && !urgent) {
      this.#stale.add(part);
      return;
    }
    this.#stale.delete(part);
    this.#fetching.add(part);
    try {
      const response = await fetch(url, { signal: AbortSignal.timeout(SILENCE_MILLIS) });
      if (!response.ok) throw new Error(`HTTP ${response.status}`);
      const answer = await response.json();
      if (url === this.#source(part)) this.state[part] = answer;
      this.#changed();
    } catch {
      this.#stale.add(part);
    } finally {
      this.#fetching.delete(part);
    }
  }

  #source(part) {
    const { graph, item, range } = this.state;
    if (part === "chart") return this.#url("history", `${query(graph ?? "", item)}&range=${range}`);
    return part === "alerts"
      ? this.#url("alerts", `${query(graph ?? "", null)}&limit=50`)
      : this.#url("rejected", "");
  }

  // A relative URL would inherit a password from the page's own, and fetch refuses those.
  #url(path, fields) {
    return new URL(`api/${path}?${fields}`, location.origin + location.pathname).href;
  }
}
