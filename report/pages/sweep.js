// The page of `ochre sweep`.

const points = data.rows.map((row) => Object.fromEntries(data.columns.map((name, i) => [name, row[i]])));
const results = points.filter((point) => point.status === "ok");
const distinct = (key, among = points) => [...new Set(among.map((point) => point[key]))];
const valuesOf = (key) => distinct(key).sort((a, b) => a - b);
const traces = distinct("trace");
const traceLegend = () => legend(traces.map((trace, i) => [trace, seriesColor(i)]));
const tip = (point) => [point.trace, ...data.varied.map((key) => `${key} = ${point[key]}`),
  `${grouped(point.frames_per_second)} frames/s, bound by ${point.bottleneck}`, `${grouped(point.area_mm2)} mm²; RTL: ${point.rtl}`].join("\n");

function choice(name, options, chosen, choose) {
  const select = html("select", { change: () => choose(options[select.selectedIndex]) },
    options.map((option) => html("option", option === chosen ? { selected: "" } : {}, String(option))));
  return html("label", {}, `${name} `, select);
}

// One setting runs along the x axis, another makes the panels, and the rest are held at a chosen value.
function settingsView() {
  const view = html("div");
  const order = [...data.varied];
  const held = Object.fromEntries(order.map((key) => [key, valuesOf(key)[0]]));
  const moveTo = (place) => (key) => {
    order[order.indexOf(key)] = order[place];
    order[place] = key;
    draw();
  };
  const hold = (key) => (value) => {
    held[key] = value;
    draw();
  };

  function panel(shown, xKey, highest) {
    const xValues = valuesOf(xKey);
    const share = (value) => (xValues.indexOf(value) + 0.5) / xValues.length;
    const xTicks = xValues.map((value) => [share(value), String(value)]);
    const axes = { height: 300, xName: xKey, xTicks, yName: "frames/s", highest };
    return fitted((width) => plot({ width, ...axes }, (x, y) => traces.map((trace, i) => {
      const line = shown.filter((point) => point.trace === trace).sort((a, b) => a[xKey] - b[xKey]);
      const places = line.map((point) => [x(share(point[xKey])), y(point.frames_per_second)]);
      return [polyline(places, seriesColor(i)), line.map((point, n) => dot(...places[n], seriesColor(i), tip(point)))];
    })));
  }

  function draw() {
    const [xKey, panelKey, ...others] = order;
    const shown = results.filter((point) => others.every((key) => point[key] === held[key]));
    const highest = largest(shown.map((point) => point.frames_per_second));
    view.replaceChildren(
      html("p", {}, choice("Along x", data.varied, xKey, moveTo(0)),
        order.length > 1 && choice("Panels", data.varied, panelKey, moveTo(1)),
        others.map((key) => choice(key, valuesOf(key), held[key], hold(key)))),
      traceLegend(),
      grid((panelKey ? valuesOf(panelKey) : [undefined]).map((value) => html("div", {},
        order.length > 1 && html("h3", {}, `${panelKey} = ${value}`),
        panel(shown.filter((point) => point[panelKey] === value), xKey, highest)))));
    drawFitted();
  }
  draw();
  return view;
}

const costView = (key, xName) => fitted((width) => frontPlot(width, xName, traces.map((trace, i) => ({
  color: seriesColor(i),
  points: results.filter((point) => point.trace === trace)
    .map((point) => ({ cost: point[key], speed: point.frames_per_second, checked: point.rtl === "yes", tip: tip(point) })),
}))));

page(`Sweep of ${grouped(points.length)} points`,
  results.length < points.length &&
    html("p", { class: "warning" }, `Points without a result: ${points.length - results.length}. The table says why.`),
  results.length > 0 && data.varied.length > 0 && section("settings", "Speed against settings", settingsView()),
  results.length > 0 && section("cost", "Speed against cost", traceLegend(),
    grid(costView("area_mm2", "area, mm²"), costView("energy_mj", "energy for a frame, mJ")), frontNote()),
  section("points", "Points", sortableTable(data.columns, data.rows)));
