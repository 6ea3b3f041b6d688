// The page of `ochre advise`.

const { base, search } = data;
const signed = (value, digits, unit = "") => `${Number(value.toFixed(digits)) < 0 ? "-" : "+"}${Math.abs(value).toFixed(digits)}${unit}`;
const changeOf = (ratio) => signed(100 * (ratio - 1), 1, "%");
const figuresOf = (chip) => `${grouped(chip.frames_per_second)} frames/s, ${chip.area_mm2.toFixed(2)} mm², ${chip.energy_mj.toPrecision(3)} mJ a frame`;
const isBest = (chip) => search?.best?.set.join() === chip.set.join();

function changes(id, title, verdicts, ifNone) {
  const rows = data.changes.filter((chip) => verdicts.includes(chip.verdict)).map((chip) => [
    chip.set.join(" ") + (chip.underruns ? " (the display underruns)" : ""), changeOf(chip.speedup),
    signed(chip.area_mm2 - base.area_mm2, 2), changeOf(chip.energy_mj / base.energy_mj), chip.rtl ? "yes" : "no"]);
  return section(id, title, rows.length ? table(["--set", "speed", "mm²", "energy", "RTL"], rows) : note(ifNone));
}

// A target holds for every trace, so the slowest one counts.
function front(width) {
  const bySlowest = search?.target_fps && data.traces.length > 1;
  const points = (search ? search.chips : [base, ...data.changes]).map((chip) => ({
    cost: chip.area_mm2, speed: bySlowest ? Math.min(...chip.frames_per_second_by_trace) : chip.frames_per_second,
    checked: chip.rtl, tip: [...chip.set, figuresOf(chip)].join("\n"), name: isBest(chip) ? "best" : chip.set.length ? "" : "now",
  }));
  return frontPlot(width, "area, mm²", [{ color: seriesColor(0), points }], bySlowest ? "frames/s of the slowest trace" : "frames/s");
}

function searchResult() {
  const { best, goal, chips } = search;
  return section("search", `The ${goal}`, best
    ? [html("p", { class: "verdict" }, `${figuresOf(best)}. `, best.rtl ? "The RTL can be this chip." : `No RTL can check it: ${best.model_only}.`),
      table(["setting", "value"], best.set.map((set) => set.split("="))), note(`Of ${chips.length} chips tried. It is in best.toml.`)]
    : html("p", { class: "warning" }, `None of the ${chips.length} chips that were tried will do.`));
}

page(`Advice for ${data.traces.map((trace) => trace.split("/").at(-1)).join(", ")}`,
  note(`config ${data.config_name}${data.frames && `, frames ${data.frames}`}, ochre ${data.version}: ${figuresOf(base)}. `,
    "Speed is measured in the model. RTL says whether ochre cosim can check a chip."),
  !data.complete && html("p", { class: "warning" }, "It stopped early."),
  data.clock_warning && html("p", { class: "warning" }, `${data.clock_warning}.`),
  section("front", "Speed against area", fitted(front), frontNote()),
  search && searchResult(),
  changes("add", "To add", ["gains"], "No change that was tried gains half a percent."),
  changes("free", "To take away for free", ["free"], "Each saving that was tried loses half a percent or more."),
  changes("other", "Also tried", ["useless", "loses", "underruns"], "Nothing else."));
