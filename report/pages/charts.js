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

// The points that no other beats at as little cost.
function frontier(points) {
  let best = 0;
  return [...points].sort((a, b) => a.cost - b.cost || b.speed - a.speed).filter((point) => point.speed > best && (best = point.speed));
}

// Each series has a color, and points of { cost, speed, checked, tip } and perhaps a name.
function frontPlot(width, xName, series, yName = "frames/s") {
  const all = series.flatMap(({ points }) => points);
  const most = largest(all.map((point) => point.cost));
  const low = most - largest(all.map((point) => most - point.cost));
  const step = ticksTo(Math.max(most - low, most / 20))[1];
  const [first, last] = [Math.floor(low / step), Math.floor(most / step) + 1];
  const share = (cost) => (cost / step - first) / (last - first);
  const xTicks = Array.from({ length: last - first + 1 }, (_, i) => [i / (last - first), String(Number(((first + i) * step).toPrecision(6)))]);
  return plot({ width, height: 380, xName, xTicks, yName, highest: largest(all.map((point) => point.speed)) }, (x, y) =>
    series.map(({ color, points }) => {
      const place = (point) => [x(share(point.cost)), y(point.speed)];
      const mark = (point) => [
        fill(dot(...place(point), point.checked ? color : "var(--card)", point.tip), { stroke: color, "stroke-width": 1.5 }, []),
        point.name ? [svg("circle", { cx: place(point)[0], cy: place(point)[1], r: 8, fill: "none", stroke: "var(--ink)" }),
          label(place(point)[0], place(point)[1] - 13, point.name, "middle", { "font-weight": 600 })] : null];
      return [polyline(frontier(points).map(place), color, { opacity: 0.5 }), points.map(mark)];
    }));
}

const frontNote = () => note("Area and energy are estimates. A line joins the chips that no other beats at as little cost. " +
  "Hollow dots are chips that no RTL can check.");
