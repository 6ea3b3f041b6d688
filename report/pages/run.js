// The page of `ochre run`.

const blockNames = Object.keys(data.blocks);
const timed = blockNames.length > 0;
const hasTimeParts = data.cycles > 0 && data.time_names.length > 0;
const counter = (block, name) => data.blocks[block].counters[name] ?? 0;

function headline() {
  const figure = (value, name) => html("div", {}, html("b", {}, grouped(value)), name);
  const counts = (title, byName) => Object.keys(byName).length > 0 && html("p", { class: "warning" }, `${title}: `,
    Object.entries(byName).map(([name, count]) => `${name} (${grouped(count)})`).join(", "));
  return [
    note(`${data.mode} mode, config ${data.config_name}, ochre ${data.version}`),
    html("div", { class: "figures" }, figure(data.frame_count, "frames"),
      timed && [figure(data.cycles, "cycles"), figure(data.frames_per_second, `frames/s at ${data.config["core.clock_mhz"]} MHz`),
        figure(data.cost.area_mm2, `mm² at ${data.config["process.node_nm"]} nm, estimated`), figure(data.cost.power_w, "W, estimated")],
      figure(data.primitives, "primitives"), figure(data.fragments, "fragments")),
    data.plugins.length > 0 && note(`With ${data.plugins.join(", ")}; no RTL has checked the timing of plugins.`),
    timed && data.model_only && html("p", { class: "warning" }, `No RTL has checked these cycles: ${data.model_only}.`),
    timed && data.cost.clock_warning && html("p", { class: "warning" }, `${data.cost.clock_warning}.`),
    data.advice && html("p", { class: "verdict" }, data.advice.text),
    !data.complete && html("p", { class: "warning" }, "The run stopped early."),
    data.faults.map((fault) => html("p", { class: "warning" }, `Fault ${fault.name}: ${fault.cause}`)),
    counts("Calls left out as unsupported", data.unsupported_calls),
    data.gl_error_texts.map((text) => html("p", { class: "warning" }, `GL error: ${text}`)),
  ];
}

// The stages run from left to right, or downward where there is no room for that.
function pipelineDrawing(room) {
  const [height, gap, border, leastWidth] = [84, 24, 4, 146];
  const flow = ["host_bus", "cmdproc", "color_conv", "geometry", "rasterizer", "texture", "rop"];
  const places = { ...Object.fromEntries(flow.map((name, i) => [name, [i, 0]])), palette_ram: [4, 1], memory: [5, 1], display: [6, 1] };
  // Blocks that extensions add have no links here. They take the free places of the second row, and then further rows.
  const added = blockNames.filter((name) => !(name in places));
  const freePlaces = 4;
  added.forEach((name, i) => { places[name] = [i % freePlaces, 1 + Math.floor(i / freePlaces)]; });
  const links = [...flow.slice(1).map((name, i) => [flow[i], name]),
    ["palette_ram", "texture"], ["memory", "palette_ram"], ["memory", "texture"], ["memory", "rop"], ["memory", "display"]];
  const widthAmong = (columns) => (room - 2 * border + gap) / columns - gap;
  const across = widthAmong(flow.length) >= leastWidth;
  const lines = 1 + largest(Object.values(places).map(([, line]) => line));
  const [columns, rows] = across ? [flow.length, lines] : [lines, flow.length];
  const width = widthAmong(columns);
  const corner = (name) => {
    const [column, row] = across ? places[name] : [...places[name]].reverse();
    return [border + column * (width + gap), border + row * (height + gap)];
  };
  const center = (name) => [corner(name)[0] + width / 2, corner(name)[1] + height / 2];
  const box = (name) => {
    const [x, y] = corner(name);
    const block = data.blocks[name];
    const worst = name === data.bottleneck;
    return svg("g", { "data-block": name },
      svg("rect", { x, y, width, height, rx: 4, fill: "var(--card)", stroke: worst ? "var(--alarm)" : "var(--faint)", "stroke-width": worst ? 3 : 1 }),
      label(x + 8, y + 18, name, "start", { "font-weight": 600, "font-size": 14 }),
      label(x + width - 8, y + 18, percent(block.busy, data.cycles), "end", { "font-size": 14 }),
      activityBar(block, data.cycles, x + 8, y + 26, width - 16, 16),
      ["blocked", "starved"].map((state, i) =>
        label(x + 8, y + 59 + 15 * i, `${percent(block[state], data.cycles)} ${state}`, "start", { class: "faint" })));
  };
  return drawing(room, rows * (height + gap) - gap + 2 * border, "The pipeline, with each block's share of busy, blocked and starved cycles",
    links.map((ends) => polyline(ends.map(center), "var(--faint)")), blockNames.map(box));
}

const pipeline = () => section("pipeline", "Pipeline", stateLegend(), fitted(pipelineDrawing));

// Bins are [length, ...sums]. Gives each its start.
function withStarts(bins) {
  let start = 0;
  return bins.map((bin) => [(start += bin[0]) - bin[0], ...bin]);
}

function useDrawing(width) {
  const bins = withStarts(data.activity_bins);
  const [left, laneWidth] = [90, width - 110];
  const end = bins.at(-1)[0] + bins.at(-1)[1];
  const x = (cycle) => (left + (laneWidth * cycle) / end).toFixed(1);
  const lane = (name, i) => {
    const floor = 32 * i + 28;
    const area = (color, cyclesOf) => svg("polygon", { fill: color, points: [`${x(0)},${floor}`,
      ...bins.map(([start, length, ...sums]) => {
        const y = (floor - (27 * cyclesOf(sums)) / length).toFixed(1);
        return `${x(start)},${y} ${x(start + length)},${y}`;
      }), `${x(end)},${floor}`].join(" ") });
    return [label(0, floor - 9, name), svg("rect", { x: left, y: floor - 27, width: laneWidth, height: 27, fill: "var(--starved)" }),
      area("var(--blocked)", (sums) => sums[2 * i] + sums[2 * i + 1]), area("var(--busy)", (sums) => sums[2 * i])];
  };
  const bottom = 32 * blockNames.length + 12;
  const ticks = spaced(ticksTo(end).filter((tick) => tick <= end).map((tick) => [tick / end, short(tick)]), laneWidth);
  return drawing(width, bottom + 6, "Each block's use against cycles", blockNames.map(lane),
    label(0, bottom, "cycle"), ticks.map(([share, text]) => label(x(share * end), bottom, text, "middle", { class: "faint" })));
}

const useOverTime = () => data.activity_bins.length > 0 && section("use", "Use over time", fitted(useDrawing));

// In the order of data.time: clears, uploads, state changes, syncs, draws that wait, and then those that each block bounds.
const TIME_COLORS = ["#8d8577", "#7a5aa6", "#c45f9a", "#26221c", "#c9c2b4",
  "#2d9aa3", "#86c5ca", "#b9a1d9", "#4d8f57", "#a3c46c", "#c9821a", "#e8c170", "#a5301f", "#3f6f9e", "#9db8d4"];

function whereTimeGoes() {
  const parts = Object.values(data.time).map((cycles, i) => ({ cycles, name: data.time_names[i], color: TIME_COLORS[i] }))
    .filter((part) => part.cycles > 0);
  const frames = data.frame_count || 1;
  const bar = (width) => {
    let x = 0;
    return drawing(width, 30, "The run's cycles in parts", parts.map(({ cycles, name, color }) => {
      const length = (width * cycles) / data.cycles;
      return svg("rect", { x: (x += length) - length, y: 2, width: length, height: 26, fill: color }, svg("title", {}, name));
    }));
  };
  const swatch = ({ name, color }) => html("span", {}, html("i", { class: "swatch", style: `background: ${color}` }), name);
  const rows = [...parts].sort((a, b) => b.cycles - a.cycles)
    .map((part) => [swatch(part), Math.round(part.cycles / frames), `${((100 * part.cycles) / data.cycles).toFixed(1)}%`]);
  return section("time", "Where the time goes", fitted(bar),
    grid(table(["", "cycles a frame", "share"], [...rows, ["all", Math.round(data.cycles / frames), "100.0%"]]),
      data.frame_count > 1 && html("div", {}, frameTimes())));
}

function cost() {
  const fixed = (value, digits = 2) => (value ? value.toFixed(digits) : "");
  const { blocks, area_mm2: area, energy_mj: energy } = data.cost;
  const sum = (key) => Object.values(blocks).reduce((total, block) => total + block[key], 0);
  const rows = Object.entries(blocks).map(([name, block]) => [name, fixed(block.logic_mm2), block.logic_mm2 ? block.logic_basis : "",
    fixed(block.ram_mm2), fixed(block.pads_mm2), fixed(block.area_mm2), fixed(block.energy_mj, 3)]);
  return section("cost", "Area and energy",
    table(["block", "logic, mm²", "basis", "RAM", "pads", "all", "mJ a frame"],
      [...rows, ["all", fixed(sum("logic_mm2")), "", fixed(sum("ram_mm2")), fixed(sum("pads_mm2")), fixed(area), fixed(energy, 3)]]),
    note("Scaled logic comes from the synthesized RTL. RAM, pads and all energy are estimated. ",
      `The RTL's measured delay scales to ${Math.floor(data.cost.most_mhz)} MHz in this process.`,
      data.plugins.length > 0 && " The cost of plugins is not known, and left out."));
}

function frameTimes() {
  const bins = withStarts(data.frame_bins);
  const count = data.frame_count;
  const xTicks = ticksTo(count).filter((tick) => tick < count && Number.isInteger(tick))
    .map((tick) => [(tick + 0.5) / count, String(data.first_frame + tick)]);
  const highest = largest(bins.map(([, length, cycles]) => cycles / length));
  const yName = bins.length < count ? `cycles, as the mean of ${bins[0][1]} frames` : "cycles";
  // Each part is one shape for all the frames, which keeps a long run's page small.
  const marks = (x, y) => {
    const sides = ([start, length]) => [x((start + 0.1 * length) / count), x((start + 0.9 * length) / count)];
    const layer = (color, i) => svg("path", { fill: color, d: bins.map((bin) => {
      const [, length, , ...parts] = bin;
      const below = parts.slice(0, i).reduce((sum, part) => sum + part, 0);
      const [left, right] = sides(bin);
      return parts[i] ? `M${left},${y(below / length)}H${right}V${y((below + parts[i]) / length)}H${left}Z` : "";
    }).join("") });
    return [hasTimeParts && TIME_COLORS.map(layer), bins.map((bin) => {
      const [[start, length, cycles], [left, right]] = [bin, sides(bin)];
      return svg("rect", { x: left, width: right - left, y: y(cycles / length), height: y(0) - y(cycles / length),
        fill: hasTimeParts ? "transparent" : "var(--busy)" }, svg("title", {}, `frame ${data.first_frame + start}: ${grouped(cycles / length)} cycles`));
    })];
  };
  return [fitted((width) => plot({ width, height: 240, xName: "frame", xTicks, yName, highest }, marks)),
  data.steady && data.steady.frame_count < count &&
    note(`From frame ${data.steady.first_frame} on it has loaded, and makes ${grouped(data.steady.frames_per_second)} frames/s.`),
  note(`The slowest is frame ${data.slowest_frame}, with ${grouped(data.slowest_cycles)} cycles. `,
    html("code", {}, `--frames ${data.slowest_frame}:${data.slowest_frame + 1}`), " reports on it alone.")];
}

function heatMap(map, caption) {
  return picture(map.image, `${caption}; from 0 to ${grouped(map.top)} and over`,
    html("div", { class: "scale", style: `background: linear-gradient(to right, ${map.colors.join(", ")})` }));
}

function paletteView({ display, address, size, entries }) {
  const columns = Math.min(entries.length > 256 ? 32 : 16, entries.length);
  const canvas = html("canvas", { width: columns, height: Math.ceil(entries.length / columns) });
  const context = canvas.getContext("2d");
  const image = context.createImageData(canvas.width, canvas.height);
  new Uint32Array(image.data.buffer).set(entries);
  context.putImageData(image, 0, 0);
  const name = display ? "Display palette" : `Palette at 0x${address.toString(16)}`;
  return html("figure", {}, canvas, html("figcaption", {}, `${name}: ${entries.length < size ? `first ${entries.length} of ` : ""}${size} entries`));
}

function frames() {
  const pictures = data.pictures.filter((entry) => entry.image);
  const view = html("div", { id: "frame" });
  const buttons = pictures.map((entry, i) =>
    html("button", { click: () => show(i) }, html("img", { src: entry.image, alt: "" }), `frame ${entry.frame}`));
  function show(chosen) {
    const { frame, image, pixels, overdraw, cost, palettes = [] } = pictures[chosen];
    buttons.forEach((button, i) => button.setAttribute("aria-pressed", i === chosen));
    view.replaceChildren(
      grid(picture(image, `Frame ${frame}`),
        overdraw ? [heatMap(overdraw, `Overdraw: fragments a pixel, ${(overdraw.sum / pixels).toFixed(2)} on average`),
          heatMap(cost, "Cost: rasterizer cycles for a pixel's quads, stalls included")] : null),
      html("div", { class: "palettes" }, palettes.map(paletteView)));
  }
  if (pictures.length > 0) show(pictures.length - 1);
  return section("frames", "Frames", pictures.length > 1 && html("div", { class: "strip" }, buttons),
    pictures.length < data.frame_count &&
      note(pictures.length ? `${pictures.length} of ${grouped(data.frame_count)} frames. All are PNG files beside this page.` : "This run wrote no images."),
    view, timed && !hasTimeParts && data.frame_count > 1 && frameTimes());
}

function draws() {
  const rows = [...data.draws].sort((a, b) => b[4] - a[4] || a[0] - b[0]);
  const cycles = rows.reduce((sum, row) => sum + row[4], 0);
  return section("draws", "Draws",
    note(rows.length < data.draw_count ? `The costliest ${rows.length} of ${grouped(data.draw_count)}, with ${percent(cycles, data.cycles)} of the cycles. ` : "",
      "A draw is timed where it leaves the pipeline, up to the next one. Image pixels are those of clears and uploads."),
    sortableTable(["order", "frame", "place", "GL call", "cycles", "primitives", "fragments", "image pixels", "passed"], rows));
}

function memorySystem() {
  const rate = (part, rest) => (part + rest ? `${((100 * part) / (part + rest)).toFixed(1)}%` : "-");
  const cache = (name, block, prefix) => {
    const [hits, misses] = [counter(block, `${prefix}cache_hits`), counter(block, `${prefix}cache_misses`)];
    return [name, rate(hits, misses), misses, counter(block, `${prefix}miss_cycles`)];
  };
  const memory = (name) => counter("memory", name);
  const palette = (name) => counter("palette_ram", name);
  const megabytesPerSecond = (lines) => Math.round((64 * lines * data.config["core.clock_mhz"]) / (data.cycles || 1));
  return section("memory", "Caches, palette RAM and DRAM", grid(
    table(["Cache", "hits", "misses", "stall cycles"], [cache("texture", "texture", ""), cache("depth", "rop", "depth_"), cache("color", "rop", "color_")]),
    table(["Palette RAM", "count", "stall cycles"], [["lookups", palette("lookups"), palette("conflict_cycles")],
      ["reloads", palette("reloads"), palette("reload_cycles")], ["changes", palette("hazards"), palette("hazard_cycles")]]),
    table(["DRAM", ""], [["data on the bus", percent(memory("data_cycles"), data.cycles)],
      ["bus turning round", percent(memory("turnaround_cycles"), data.cycles)],
      ["waiting for a row", percent(memory("row_wait_cycles"), data.cycles)],
      ["row hits", rate(memory("row_hits"), memory("row_misses"))],
      ["mean read latency, cycles", memory("read_latency_cycles") / (memory("reads") || 1)],
      ...["texture", "palette", "depth", "color", "display", "vertex", "cmdproc"].map((port) => [`${port}, MB/s`, megabytesPerSecond(memory(`${port}_lines`))])])));
}

function everything() {
  const each = (part, row) => blockNames.flatMap((block) =>
    Object.entries(data.blocks[block][part]).map(([name, value]) => [`${block}.${name}`, ...row(value, `${block}.${name}`)]));
  const details = (title, content) => html("details", {}, html("summary", {}, title), content);
  return section("all", "All figures",
    timed && [
      details("Stages", sortableTable(["stage", ...STATES], each("stages", (stage) => STATES.map((state) => stage[state])))),
      details("Queues", sortableTable(["queue", "capacity", "mean occupancy"], each("queues", (queue) => [queue.capacity, queue.mean_occupancy]))),
      details("Counters", html("div", { id: "counters" }, sortableTable(["counter", "value", "unit", "meaning"],
        each("counters", (value, name) => [value, data.counters[name].unit, data.counters[name].description]))))],
    details("Configuration", table(["setting", "value"], Object.entries(data.config))));
}

page(data.input, headline(), hasTimeParts && whereTimeGoes(), timed && pipeline(), frames(),
  timed && [useOverTime(), data.draw_count > 0 && draws(), memorySystem(), cost()], everything());
