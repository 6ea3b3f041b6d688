// Building blocks of every page. Data only ever enters the page as text nodes and attribute values.

const data = JSON.parse(document.getElementById("data").textContent);

function fill(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (typeof value === "function") node.addEventListener(name, value);
    else node.setAttribute(name, value);
  }
  for (const child of children.flat(Infinity)) {
    if (child !== null && child !== false) node.append(child);
  }
  return node;
}

const html = (tag, attributes = {}, ...children) => fill(document.createElement(tag), attributes, children);
const svg = (tag, attributes = {}, ...children) =>
  fill(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

const plainFormat = new Intl.NumberFormat("en-US", { maximumFractionDigits: 1 });
const shortFormat = new Intl.NumberFormat("en-US", { notation: "compact", maximumSignificantDigits: 3 });
const grouped = (number) => plainFormat.format(number);
const short = (number) => shortFormat.format(number);
const percent = (part, whole) => `${whole ? Math.round((100 * part) / whole) : 0}%`;

const note = (...text) => html("p", { class: "note" }, text);
const grid = (...cells) => html("div", { class: "grid" }, cells);
const section = (id, title, ...content) => html("section", { id }, html("h2", {}, title), content);
const picture = (src, caption, ...extra) =>
  html("figure", {}, html("img", { src, alt: caption, load: ({ target }) => target.classList.toggle("small", target.naturalWidth < 320) }),
    extra, html("figcaption", {}, caption));

function legend(entries) {
  return html("p", { class: "legend" }, entries.map(([name, color]) =>
    html("span", {}, html("i", { class: "swatch", style: `background: ${color}` }), name)));
}

// A drawing that is made anew for the width it gets, so that its text keeps its size.
const fitted = (draw) => Object.assign(html("div", { class: "fitted" }), { draw });

function drawFitted() {
  for (const frame of document.querySelectorAll(".fitted")) frame.replaceChildren(frame.draw(frame.clientWidth));
}

function page(title, ...content) {
  document.title = `${title} - ochre`;
  fill(document.body, {}, [html("h1", {}, title), content]);
  drawFitted();
  window.addEventListener("resize", drawFitted);
}

// Longer text wraps, so that it pushes no figure out of view.
const MAX_UNBROKEN_CHARACTERS = 20;

// Columns from `firstNumber` on are set right, as are all cells that are numbers.
function tableRows(rows, firstNumber) {
  return rows.map((row) => html("tr", {}, row.map((cell, i) => {
    if (cell instanceof Node) return html("td", {}, cell);
    const isNumber = typeof cell === "number";
    const text = isNumber ? grouped(cell) : String(cell ?? "");
    const classes = [(isNumber || i >= firstNumber) && "number", text.length > MAX_UNBROKEN_CHARACTERS && "long"];
    return html("td", { class: classes.filter(Boolean).join(" ") }, text);
  })));
}

function table(names, rows, firstNumber = 1) {
  return html("div", { class: "sideways" }, html("table", {},
    html("thead", {}, html("tr", {}, names.map((name, i) => html("th", i >= firstNumber ? { class: "number" } : {}, name)))),
    html("tbody", {}, tableRows(rows, firstNumber))));
}

const MAX_ROWS_SHOWN = 1000;

function sortableTable(names, rows) {
  const body = html("tbody", {}, tableRows(rows.slice(0, MAX_ROWS_SHOWN)));
  const headers = names.map((name, i) => html("th", rows.some((row) => typeof row[i] === "number") ? { class: "number" } : {},
    html("button", { click: () => sortBy(i) }, name)));
  function sortBy(i) {
    const sign = headers[i].getAttribute("aria-sort") === "descending" ? 1 : -1;
    headers.forEach((header) => header.removeAttribute("aria-sort"));
    headers[i].setAttribute("aria-sort", sign > 0 ? "ascending" : "descending");
    const sorted = [...rows].sort((a, b) => sign * (a[i] < b[i] ? -1 : a[i] > b[i] ? 1 : 0));
    body.replaceChildren(...tableRows(sorted.slice(0, MAX_ROWS_SHOWN)));
  }
  return [html("div", { class: "scroll" }, html("table", {}, html("thead", {}, html("tr", {}, headers)), body)),
    rows.length > MAX_ROWS_SHOWN && note(`The first ${grouped(MAX_ROWS_SHOWN)} of ${grouped(rows.length)} rows in this order.`)];
}
