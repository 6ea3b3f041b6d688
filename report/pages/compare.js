// The page of `ochre compare`.

function blocksSideBySide() {
  if (data.sides.some((side) => side.cycles === 0)) return null;
  const names = Object.keys({ ...data.sides[0].blocks, ...data.sides[1].blocks });
  const longest = largest(data.sides.map((side) => side.cycles));
  return section("blocks", "Where the cycles went", stateLegend(),
    fitted((width) => drawing(width, names.length * 40, "Cycles of each block in both runs", names.map((name, row) => [
      label(0, row * 40 + 20, name),
      data.sides.map((side, i) => [label(110, row * 40 + i * 16 + 12, "AB"[i], "end", { class: "faint" }),
        name in side.blocks && activityBar(side.blocks[name], longest, 118, row * 40 + i * 16 + 1, width - 120, 14)]),
    ]))));
}

function changes({ title, rows, if_empty: ifEmpty }, i) {
  return section(`changes-${i}`, title, rows.length ? table(["", "A", "B", "change"], rows) : note(ifEmpty));
}

function frameSideBySide({ frame, pixels, images }) {
  return grid(picture(images[0], `A, frame ${frame}`), picture(images[1], `B, frame ${frame}`),
    picture(images[2], `Pixels that differ, in magenta: ${grouped(pixels)}`));
}

page(`A: ${data.sides[0].name}, B: ${data.sides[1].name}`,
  data.warning !== "" && html("p", { class: "warning" }, data.warning),
  data.sections.slice(0, 4).map(changes),
  blocksSideBySide(),
  section("pixels", "Pixels", html("p", {}, data.verdict), data.pictures.map(frameSideBySide)),
  data.sections.slice(4).map((part, i) => changes(part, i + 4)));
