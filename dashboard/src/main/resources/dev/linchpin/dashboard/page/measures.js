// What each --metric is called, and what its leader's score means.
import { percent, score } from "./words.js";

const share = (way) => (entry) => `${percent(entry.normalized)} of shortest paths ${way} it`;

const MEASURES = {
  betweenness: { name: "betweenness", role: "is the linchpin", meaning: share("pass through") },
  "edge-betweenness": {
    name: "edge betweenness",
    role: "is the key link",
    meaning: share("cross"),
  },
  stress: {
    name: "stress",
    role: "is under the most stress",
    meaning: (entry) => `${score(entry.score)} shortest paths pass through it`,
  },
  closeness: { name: "closeness", role: "is closest to the rest" },
  "graph-centrality": { name: "graph centrality", role: "is the centre" },
  radiality: { name: "radiality", role: "is the best connected" },
};

export function measureOf(ranking) {
  const measure = MEASURES[ranking.metric];
  return { meaning: (entry) => `its ${measure.name} is ${score(entry.score)}`, ...measure };
}

/** Only for betweenness is a normalised score a share of anything. */
export const hasShares = (ranking) => ranking.metric.endsWith("betweenness");

export const ranksEdges = (ranking) => ranking.metric === "edge-betweenness";
