// Charts, as SVG.

const STATES = ["busy", "blocked", "starved"];
const SERIES_COLORS = ["#c9821a", "#3f6f9e", "#4d8f57", "#a5301f", "#7a5aa6", "#2d9aa3", "#6f675c", "#c45f9a"];
const seriesColor = (i) => SERIES_COLORS[i % SERIES_COLORS.length];
const label = (x, y, text, anchor = "start", attributes = {}) => svg("text", { x, y, "text-anchor": anchor, ...attributes }, text);
const drawing = (width, height, name, ...content) =>
  svg("svg", { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": name }, content);

function stateLegend() {
  const meanings = ["busy", "blocked: waiting for memory or for room downstream", "starved: without input"];
  return legend(STATES.map((state, i) => [meanings[i], `var(--${state})`]));
}

// A block's cycles in each state, side by side, where `width` stands for `cycles`.
function activityBar(block, cycles, x, y, width, height) {
  return STATES.map((state) => {
    const length = (width * block[state]) / (cycles || 1);
    x += length;
    return svg("rect", { x: x - length, y, width: length, height, fill: `var(--${state})` },
      svg("title", {}, `${state}: ${grouped(block[state])} cycles`));
  });
}

// Round numbers from 0 to at least `highest`.
function ticksTo(highest) {
  const rough = (highest || 1) / 5;
  const unit = 10 ** Math.floor(Math.log10(rough));
  const step = unit * [1, 2, 5, 10].find((multiple) => multiple * unit >= rough);
  return Array.from({ length: Math.ceil((highest || 1) / step) + 1 }, (_, i) => i * step);
}

// Every so many of the [share, text] ticks, so that their texts stay apart over `width` pixels.
function spaced(ticks, width) {
  const room = 8 * (largest(ticks.map(([, text]) => text.length)) + 1);
  const stride = ticks.length < 2 ? 1 : Math.ceil(room / Math.max(1, (ticks[1][0] - ticks[0][0]) * width));
  return ticks.filter((_, i) => i % stride === 0);
}

// `xTicks` are [share of the width, text]. `marks` gets the functions from a share and from a value to coordinates.
function plot({ width, height, xName, xTicks, yName, highest }, marks) {
  const [left, right, top, bottom] = [48, 24, 24, 38];
  const yTicks = ticksTo(highest);
  const x = (share) => left + share * (width - left - right);
  const y = (value) => height - bottom - (value / yTicks.at(-1)) * (height - top - bottom);
  return drawing(width, height, `${yName} against ${xName}`,
    yTicks.map((tick) => [svg("line", { x1: x(0), x2: x(1), y1: y(tick), y2: y(tick), class: "rule" }),
      label(left - 6, y(tick) + 4, short(tick), "end", { class: "faint" })]),
    spaced(xTicks, width - left - right).map(([share, text]) => label(x(share), height - bottom + 15, text, "middle", { class: "faint" })),
    label(0, 12, yName), label(x(0.5), height - 5, xName, "middle"), marks(x, y));
}

const polyline = (points, color, attributes = {}) =>
  svg("polyline", { points: points.join(" "), fill: "none", stroke: color, "stroke-width": 2, ...attributes });
const dot = (cx, cy, color, tip) => svg("circle", { cx, cy, r: 3.5, fill: color }, svg("title", {}, tip));
const largest = (numbers) => numbers.reduce((a, b) => Math.max(a, b), 0);
