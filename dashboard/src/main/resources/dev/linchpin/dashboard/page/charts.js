// Score and rank over time: of the leaders, or of the one item that the reader chose.
import { colorOf } from "./colors.js";
import { byId, element, write } from "./dom.js";
import { count, keyOf, nameOf, score, shorten } from "./words.js";

const RANGE_MILLIS = { "5m": 300_000, "1h": 3_600_000, "1d": 86_400_000 };
const LEAST_MILLIS = 30_000;
const LEAN_PIXELS = 6;
const MARGIN = { top: 8, right: 10, bottom: 22, left: 44 };

/** The time under the pointer, and the last view, to redraw the legend as it moves. */
let pointed = null;
let latest = null;

export function drawCharts(view) {
  latest = view;
  const { chart, item, selected, range } = view;
  // A ranking holds until the next, so the lines run on to when the job was last heard.
  const end = Math.max(Date.parse(view.overview?.heard_at) || 0, chart.times.at(-1) ?? view.now);
  const start = Math.max(
    end - RANGE_MILLIS[range],
    Math.min(chart.times[0] ?? end, end - LEAST_MILLIS),
  );
  const first = Math.max(0, d3.bisectRight(chart.times, start) - 1);
  const lines = chart.series.filter((series) => selected === null || keyOf(series) === selected);
  const steps = (values) => [
    ...chart.times.slice(first).map((time, i) => [Math.max(start, time), values[first + i]]),
    [end, values.at(-1) ?? null],
  ];
  const plot = (field) =>
    lines.map((series) => ({ key: keyOf(series), steps: steps(series[field]) }));
  const greatest = (plotted) => d3.max(plotted, (line) => d3.max(line.steps, (step) => step[1]));

  const [scores, ranks] = [plot("scores"), plot("ranks")];
  const scoreScale = d3.scaleLinear([0, greatest(scores) || 1], [1, 0]).nice(4);
  const worst = Math.max(5, greatest(ranks) ?? 0);
  // The first ranks matter most, so they get the most room.
  const rankScale =
    worst > 8 ? d3.scaleLog([1, worst], [0, 1]) : d3.scaleLinear([1, worst], [0, 1]);
  const rankTicks =
    worst > 8 ? [1, 2, 5, 10, 20, 50, 100, 1e3, 1e4, 1e5, 1e6] : d3.range(1, worst + 1);
  const spaced = rankTicks.filter(
    (tick) => tick <= worst && (worst < 200 || Number.isInteger(Math.log10(tick))),
  );
  drawChart("score-chart", scores, [start, end], scoreScale, scoreScale.ticks(4), tick);
  drawChart("rank-chart", ranks, [start, end], rankScale, spaced, (rank) => `#${tick(rank)}`);

  const unlisted = selected !== null && greatest(ranks) === undefined;
  write(
    "history-title",
    item === null ? "Leaders over time" : `History of ${shorten(nameOf(item), 40)}`,
  );
  write("history-note", unlisted ? "neither in the top nor watched in this period" : "");
  byId("unselect").hidden = item === null;
  for (const button of byId("ranges").children) button.ariaPressed = button.value === range;
  drawLegend(view);
}

const tick = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 })
  .format;

function drawChart(id, lines, times, scale, ticks, label) {
  const svg = d3.select(byId(id));
  const { clientWidth: width, clientHeight: height } = svg.node().parentNode;
  const [right, bottom] = [width - MARGIN.right, height - MARGIN.bottom];
  const x = d3.scaleTime(times, [MARGIN.left, right]);
  const y = (value) => MARGIN.top + scale(value) * (bottom - MARGIN.top);
  const clock = d3.timeFormat(times[1] - times[0] < 290_000 ? "%H:%M:%S" : "%H:%M");
  const path = d3
    .line(
      (step) => x(step[0]),
      (step) => y(step[1]),
    )
    .defined((step) => step[1] !== null);
  // A value holds until the next. Each step leans a little, or lines that swap would hide each other.
  const lean = x.invert(MARGIN.left + LEAN_PIXELS) - times[0];
  const held = (steps) =>
    d3
      .pairs([steps[0], ...steps])
      .flatMap(([before, step]) => [[Math.max(before[0], step[0] - lean), before[1]], step]);
  const all = (tag, kind, data, key) =>
    svg.selectAll(`.${kind}`).data(data, key).join(tag).attr("class", kind);

  all("path", "grid", ticks)
    .attr("d", (value) => `M${MARGIN.left},${y(value)}H${right}`)
    .lower();
  all("text", "value", ticks)
    .attr("x", MARGIN.left - 7)
    .attr("y", y)
    .text(label);
  all(
    "text",
    "moment",
    x.ticks(width / 130).filter((time) => x(time) < width - 24),
  )
    .attr("x", x)
    .attr("y", height - 4)
    .text(clock);
  all("path", "series", lines, (line) => line.key)
    .attr("d", (line) => path(held(line.steps)))
    .style("stroke", (line) => colorOf(line.key));
  all(
    "circle",
    "end",
    lines.filter((line) => line.steps.at(-1)[1] !== null),
    (line) => line.key,
  )
    .attr("r", 3)
    .attr("cx", right)
    .attr("cy", (line) => y(line.steps.at(-1)[1]))
    .style("fill", (line) => colorOf(line.key));
  all("path", "cursor", pointed === null ? [] : [pointed]).attr(
    "d",
    (time) => `M${x(time)},${MARGIN.top}V${bottom}`,
  );

  svg.on("pointermove pointerleave", (event) => {
    const [at] = d3.pointer(event);
    pointed =
      event.type === "pointermove" && at >= MARGIN.left && at <= right ? +x.invert(at) : null;
    drawCharts(latest);
  });
}

function drawLegend({ chart, selected }) {
  const index = (pointed === null ? chart.times.length : d3.bisectRight(chart.times, pointed)) - 1;
  const entry = (series) => {
    const key = keyOf(series);
    const rank = series.ranks[index] ?? null;
    const swatch = element("i", "");
    swatch.style.background = colorOf(key);
    const detailed = pointed !== null || key === selected;
    const value = rank === null ? "unlisted" : `#${count(rank)}, ${score(series.scores[index])}`;
    const button = element(
      "button",
      selected !== null && key !== selected ? "faded" : "",
      swatch,
      element("bdi", "", shorten(nameOf(series), 28)),
      detailed && element("span", "muted", value),
    );
    button.dataset.item = key;
    return button;
  };
  const shown = chart.series.filter(
    (series) => pointed === null || selected === null || keyOf(series) === selected,
  );
  write(
    "legend",
    pointed !== null && element("time", "", d3.timeFormat("%H:%M:%S")(pointed)),
    ...shown.map(entry),
  );
}
