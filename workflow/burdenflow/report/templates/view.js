// The explorer. The reader's choices live in the address, and every panel is drawn again from them.
// It only selects and formats published numbers; sections/explorer.py packs them.
const SHOW = "show-as";

// Each panel varies one key and holds the others at the reader's choice. To add one, give it a line here, a name in
// view.html and a title in the catalogues. `draw` gets the marks, and `markOf` makes each one usable. `instead` lists
// what to show, in order of preference, where the chosen quantity does not suit the panel.
const PANELS = {
  ranking: { key: () => "risk", draw: drawBars },
  trend: { key: () => "year", draw: (marks, width) => drawColumns([...marks].reverse(), width, true) },
  age: {
    key: (data) => data.age,
    draw: (marks, width) => drawColumns(marks, width, false),
    instead: (chosen) => (chosen.startsWith("rate_") ? [/^rate_crude$/] : []), // one age band has nothing to standardise
  },
  map: {
    key: (data) => data.map && data.area,
    draw: drawMap,
    instead: (chosen) => (chosen === "count" ? [/^rate_(?!crude)/, /^rate_/, /^fraction$/] : []), // counts would map where people live
  },
  area: { key: (data) => data.area, draw: drawBars },
};

function shape(tag, attributes = {}, ...children) {
  const node = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  node.append(...children);
  return node;
}

async function unpack(data) {
  const text = atob(data.packed), bytes = new Uint8Array(text.length);
  for (let place = 0; place < text.length; place++) bytes[place] = text.charCodeAt(place);
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("deflate"));
  const buffer = await new Response(stream).arrayBuffer();
  let offset = 0;
  const next = (Kind) => new Kind(buffer, (offset += data.rows * Kind.BYTES_PER_ELEMENT) - data.rows * Kind.BYTES_PER_ELEMENT, data.rows);
  for (const quantity of data.quantities) quantity.numbers = quantity.columns.map(() => next(Float32Array));
  for (const key of data.keys) key.codes = next(Uint16Array);
  for (const quantity of data.quantities) quantity.flags = next(Uint16Array); // 0 where a row lacks the quantity
}

// Each choice narrows the later ones. One that the page does not hold gives way to the first that it does.
function settle(data, wanted) {
  let rows = Array.from({ length: data.rows }, (_, row) => row);
  const settled = [];
  const choose = (choice, held) => {
    const code = choice.levels.indexOf(wanted.get(choice.key));
    settled.push({ ...choice, held, code: held.has(code) ? code : Math.min(...held) });
    return settled.at(-1).code;
  };
  for (const key of data.keys) {
    const code = choose(key, new Set(rows.map((row) => key.codes[row])));
    rows = rows.filter((row) => key.codes[row] === code);
    if (key.key === "measure") {
      const held = [...data.quantities.keys()].filter((at) => rows.some((row) => data.quantities[at].flags[row]));
      const quantity = data.quantities[choose(data.show, new Set(held))];
      rows = rows.filter((row) => quantity.flags[row]);
    }
  }
  return settled;
}

// The rows at every level of one key, with the other keys as chosen.
function along(data, choices, varied, quantity) {
  const fixed = choices.filter((choice) => choice.codes && choice !== varied), marks = [];
  for (let row = 0; row < data.rows; row++) {
    if (!quantity.flags[row] || !fixed.every((choice) => choice.codes[row] === choice.code)) continue;
    const code = varied.codes[row], [value, lower, upper] = quantity.numbers.map((column) => column[row]);
    const flags = data.flags[quantity.flags[row] - 1];
    marks.push({ row, code, quantity, value, lower, upper, flags, level: varied.levels[code], label: varied.labels[code] });
  }
  return marks.sort((a, b) => a.code - b.code);
}

function writeNumber(format, value, decimals) {
  const rounded = decimals < 0 ? Math.round(value / 10 ** -decimals) * 10 ** -decimals : value;
  const [whole, ...part] = rounded.toFixed(Math.max(decimals, 0)).replace(/^-(?=[0.]*$)/, "").split(".");
  return [whole.replace(/\B(?=(\d{3})+$)/g, ","), ...part].join(".").replace(/[-,.]/g, (sign) => format[sign]);
}

// As in the report's tables: one rounding for a chart, which gives way where it would blur a value.
function wordMarks(data, marks, empty) {
  const { format } = data, magnitude = (value) => Math.floor(Math.log10(Math.abs(value)));
  const { percent, finest } = marks[0].quantity, scale = percent ? 100 : 1;
  const needs = ({ value, lower, upper }) => {
    const margin = scale * (upper - lower) / 2, most = !percent ? 4 : margin >= 0.3 ? 1 : Math.abs(scale * value) >= 1 ? 2 : 4;
    return Math.min(margin > 0 ? 1 - magnitude(margin) : 2 - magnitude(scale * value), most);
  };
  const needed = marks.filter((mark) => mark.value).map(needs);
  const shared = needed.length ? Math.max(Math.min(...needed), Math.min(Math.max(...needed) - !percent, finest)) : 0;
  for (const mark of marks) {
    let decimals = shared;
    const write = (value) => writeNumber(format, scale * value, decimals);
    const blurs = () => (mark.lower < mark.upper && write(mark.lower) === write(mark.upper))
      || [mark.lower < 0 && mark.upper > 0 ? 0 : mark.value, mark.lower, mark.upper].some((value) => value && write(value) === write(0));
    while (decimals < Math.min(needs(mark) + 2, 4) && blurs()) decimals++;
    const labels = mark.flags.map((flag) => data.meanings[flag][0]).join("; ");
    const hasLimits = mark.lower < mark.upper && write(mark.lower) !== write(mark.upper);
    mark.text = Number.isNaN(mark.value) ? "–" : (percent ? format.percent : "{}").replace("{}", write(mark.value));
    mark.interval = hasLimits ? `(${format.range.replace("{lower}", write(mark.lower)).replace("{upper}", write(mark.upper))})` : "";
    mark.notes = labels || (Number.isNaN(mark.value) ? empty : "");
    mark.words = `${mark.label}: ${mark.text} ${mark.interval}`.trim() + (mark.notes && ` · ${mark.notes}`);
    mark.tick = (value, step) => (percent ? format.percent : "{}").replace("{}", writeNumber(format, scale * value, Math.max(-magnitude(scale * step * 1.01), 0)));
  }
}

function markOf(node, mark) {
  node.classList.add("mark");
  node.classList.toggle("joint", mark.isJoint);
  const attributes = { role: "button", tabindex: -1, "aria-label": mark.words, "aria-pressed": mark.isChosen, "data-level": mark.level };
  for (const [name, value] of Object.entries(attributes)) node.setAttribute(name, value);
  return node;
}

function extentOf(marks) {
  const values = marks.flatMap((mark) => [mark.value, mark.lower, mark.upper]).filter(Number.isFinite);
  const low = Math.min(0, ...values), high = Math.max(0, ...values);
  return [low, high > low ? high : 1];
}

function drawBars(marks) {
  const [low, high] = extentOf(marks), x = (value) => 100 * (value - low) / (high - low), at = (value) => `${x(value)}%`;
  const list = element("div", "", "bars"), size = (mark) => (Number.isNaN(mark.value) ? -Number.MAX_VALUE : mark.value);
  for (const mark of [...marks].sort((a, b) => b.isJoint - a.isJoint || size(b) - size(a))) {
    const picture = shape("svg", { "aria-hidden": true }, shape("line", { class: "zero", x1: at(0), x2: at(0), y2: "100%" }));
    if (Number.isFinite(mark.value)) {
      picture.append(shape("rect", { class: "bar", x: at(Math.min(mark.value, 0)), width: `${Math.abs(x(mark.value) - x(0))}%`, height: "100%" }));
    }
    if (mark.lower < mark.upper) picture.append(shape("line", { class: "whisker", x1: at(mark.lower), x2: at(mark.upper), y1: "50%", y2: "50%" }));
    const line = list.appendChild(markOf(element("div", ""), mark));
    line.append(element("span", mark.label), picture, element("span", mark.text + (mark.flags.length ? "*" : ""), "value"));
  }
  return list;
}

function drawColumns(marks, width, isTrend) {
  const [low, high] = extentOf(marks), height = 200, top = 8, bottom = height - 24, letter = 6.6;
  const unit = 10 ** Math.floor(Math.log10((high - low) / 4)), step = unit * [1, 2, 5, 10].find((times) => (high - low) / (unit * times) < 5.5);
  const y = (value) => bottom - (bottom - top) * (value - low) / (high - low), ticks = [];
  for (let count = Math.ceil(low / step); count * step <= high; count++) ticks.push([count * step, marks[0].tick(count * step, step)]);
  const left = 8 + letter * Math.max(...ticks.map(([, label]) => label.length));
  // Single years stand as far apart as they are.
  const dated = isTrend && marks.every((mark) => /^\d{4}$/.test(mark.level)), places = marks.map((mark, place) => (dated ? +mark.level : place));
  const gap = Math.min(...places.slice(1).map((place, before) => place - places[before]));
  const room = gap * (width - left) / (places.at(-1) - places[0] + gap), x = (at) => left + room * (0.5 + (places[at] - places[0]) / gap);
  const chart = shape("svg", { width, height, role: "group" }), frame = chart.appendChild(shape("g", { "aria-hidden": true }));
  for (const [value, label] of ticks) {
    frame.append(shape("line", { class: value ? "grid" : "zero", x1: left, x2: width, y1: y(value), y2: y(value) }));
    frame.append(shape("text", { x: left - 6, y: y(value) + 4, "text-anchor": "end" }, label));
  }
  if (isTrend) {
    const known = (at) => Number.isFinite(marks[at]?.value);
    frame.append(shape("path", { class: "path", d: marks.map((mark, at) => (known(at) ? `${known(at - 1) ? "L" : "M"}${x(at)} ${y(mark.value)}` : "")).join("") }));
  }
  const labels = marks.map((mark) => mark.label.split(" (")[0]), every = Math.ceil(letter * Math.max(...labels.map((label) => label.length)) / room);
  marks.forEach((mark, at) => {
    if ((marks.length - 1 - at) % every === 0) frame.append(shape("text", { x: x(at), y: height - 6, "text-anchor": "middle" }, labels[at]));
    const group = chart.appendChild(markOf(shape("g", {}, shape("rect", { class: "target", x: x(at) - room / 2, width: room, height })), mark));
    if (Number.isNaN(mark.value)) return group.append(shape("text", { x: x(at), y: y(0) - 6, "text-anchor": "middle" }, mark.text));
    const half = Math.min(room * 0.35, 28);
    if (!isTrend) group.append(shape("rect", { class: "bar", x: x(at) - half, width: 2 * half, y: y(Math.max(mark.value, 0)), height: Math.abs(y(mark.value) - y(0)) }));
    if (mark.lower < mark.upper) group.append(shape("line", { class: "whisker", x1: x(at), x2: x(at), y1: y(mark.lower), y2: y(mark.upper) }));
    if (isTrend) group.append(shape("circle", { class: "dot", cx: x(at), cy: y(mark.value), r: 4.5 }));
  });
  return chart;
}

// Classes of equal width with round limits, as in the report's maps. A value on a limit belongs to the class above it.
function classesOf(values, most) {
  const low = Math.min(...values), high = Math.max(...values), span = high - low || Math.abs(high) / 10 || 1;
  const unit = 10 ** Math.floor(Math.log10(span / most)), place = (value, step) => +(value / step).toFixed(4);
  const count = (step) => Math.max(Math.ceil(place(high, step)) - Math.floor(place(low, step)), 1);
  const step = unit * [1, 2, 5, 10, 20].find((times) => count(unit * times) <= most), first = Math.floor(place(low, step));
  const limits = Array.from({ length: count(step) + 1 }, (_, at) => (first + at) * step);
  return { step, limits, of: (value) => Math.min(Math.floor(place(value, step)) - first, limits.length - 2) };
}

function drawMap(marks, _, { map, format }) {
  const values = marks.map((mark) => mark.value).filter(Number.isFinite), byLevel = new Map(marks.map((mark) => [mark.level, mark]));
  const { step, limits, of } = classesOf(values.length ? values : [0], map.colours.length), colours = map.colours[limits.length - 2];
  const hatch = shape("pattern", { id: "no-value", width: 40, height: 40, patternUnits: "userSpaceOnUse", patternTransform: "rotate(45)" });
  hatch.append(shape("path", { d: "M20 0v40" }));
  const chart = shape("svg", { viewBox: map.viewBox, role: "group" }, hatch), legend = element("p", "", "legend"), keys = new Map();
  if (values.length) {
    const write = (value) => marks[0].tick(value, step);
    colours.forEach((colour, at) => keys.set(colour, format.range.replace("{lower}", write(limits[at])).replace("{upper}", write(limits[at + 1]))));
  }
  for (const [level, d] of map.paths) {
    const mark = byLevel.get(level), fill = Number.isFinite(mark?.value) ? colours[of(mark.value)] : "url(#no-value)";
    const outline = chart.appendChild(shape("path", { d, fill }));
    if (mark) markOf(outline, mark);
    if (!keys.has(fill)) keys.set(fill, map.empty);
  }
  for (const [fill, text] of keys) {
    const key = shape("svg", { viewBox: "0 0 160 120", preserveAspectRatio: "none", "aria-hidden": true }, shape("rect", { width: 160, height: 120, fill }));
    legend.appendChild(element("span", "")).append(key, text);
  }
  const whole = element("div", "", "map");
  whole.append(legend, chart);
  return whole;
}

// Text that a spreadsheet would run as a formula gets an apostrophe in front, as in the published tables.
function csvCell(value) {
  if (typeof value === "number") return Number.isNaN(value) ? "" : String(+value.toPrecision(6));
  const text = /^'*[=+\-@\t\r]/.test(value) && !/^[-+]?[0-9.]+(\+|-<?-?[0-9.]+)?$/.test(value) ? `'${value}` : value;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

async function exploreView(view) {
  const data = JSON.parse(view.querySelector("script").textContent), part = (selector) => view.querySelector(selector);
  await unpack(data);
  data.show = { key: SHOW, title: view.dataset.show, levels: data.quantities.map(({ key }) => key), labels: data.quantities.map(({ title }) => title) };
  const inAddress = () => location.hash.startsWith("#explorer&"), selects = new Map();
  let wanted = new URLSearchParams(inAddress() ? location.hash.slice(1) : ""), choices = [], shown = [];

  function choose(key, level) {
    wanted.set(key, level);
    draw();
    wanted = new URLSearchParams(choices.map((choice) => [choice.key, choice.levels[choice.code]]));
    history.replaceState(null, "", `#explorer&${wanted}`);
  }

  function marksOf(section) {
    const panel = PANELS[section.dataset.panel], varied = choices.find((choice) => choice.key === panel.key(data));
    const chosen = data.quantities[choices.find((choice) => choice.key === SHOW).code];
    const others = (panel.instead?.(chosen.key) ?? []).flatMap((pattern) => data.quantities.filter(({ key }) => pattern.test(key)));
    const marksFor = (quantity) => (varied ? along(data, choices, varied, quantity).filter(({ level }) => level !== "all") : []);
    const quantity = others.find((other) => marksFor(other).some(({ value }) => Number.isFinite(value))) ?? chosen, marks = marksFor(quantity);
    section.hidden = marks.length < (varied?.key === "risk" ? 1 : 2);
    if (section.hidden) return [];
    wordMarks(data, marks, view.dataset.empty);
    for (const mark of marks) Object.assign(mark, { isChosen: mark.code === varied.code, isJoint: varied.key === "risk" && data.joint.includes(mark.level) });
    section.dataset.key = varied.key;
    const risk = choices.find((choice) => choice.key === "risk");
    section.querySelector(".subject").textContent = [...(varied === risk ? [] : [risk.labels[risk.code]]), quantity.title].join(" · ");
    return marks;
  }

  function drawPanel(section, marks) {
    const chart = section.querySelector(".chart"), scrolled = chart.firstChild?.scrollTop ?? 0;
    chart.replaceChildren(PANELS[section.dataset.panel].draw(marks, Math.max(section.clientWidth, 240), data));
    chart.firstChild.scrollTop = scrolled;
    (chart.querySelector("[aria-pressed=true]") ?? chart.querySelector(".mark"))?.setAttribute("tabindex", 0);
    readOut(section, null);
  }

  function readOut(section, mark) {
    const line = section.querySelector(".readout");
    line.textContent = mark?.getAttribute("aria-label") ?? (section.dataset.panel === "ranking" ? view.dataset.hint : "");
    line.classList.toggle("active", Boolean(mark));
  }

  function drawTable() {
    const keys = data.keys.filter((key) => new Set(shown.map(({ row }) => key.codes[row])).size > 1 || key.key === "risk");
    const mixed = new Set(shown.map((mark) => mark.quantity)).size > 1, head = element("tr", "");
    head.append(...keys.map((key) => element("th", key.title)), element("th", shown[0].quantity.title, "n"));
    for (const cell of head.cells) cell.scope = "col";
    part("thead").replaceChildren(head);
    part("tbody").replaceChildren(...shown.map((mark) => {
      const line = element("tr", ""), value = element("td", `${mark.text} `, "n");
      const notes = [mixed && mark.quantity !== shown[0].quantity ? mark.quantity.title : "", mark.notes].filter(Boolean);
      value.append(element("span", mark.interval, "interval"), ...notes.map((note) => element("small", note, "flag")));
      line.append(...keys.map((key) => element("td", key.labels[key.codes[mark.row]])), value);
      return line;
    }));
    const raised = [...new Set(shown.flatMap((mark) => mark.flags))];
    part(".flags").replaceChildren(...raised.map((flag) => element("span", `* ${data.meanings[flag][1]}`, "flag")));
  }

  function draw() {
    choices = settle(data, wanted);
    for (const choice of choices) {
      const select = selects.get(choice.key);
      for (const option of select.options) option.disabled = !choice.held.has(option.index);
      select.selectedIndex = choice.code;
    }
    const chosen = Object.fromEntries(choices.map(({ key, levels, labels, code }) => [key, { level: levels[code], label: labels[code] }]));
    const { measure, scenario, year, outcome } = chosen, words = { measure: measure.label, scenario: scenario.label };
    const what = view.dataset[scenario.level === "paf" ? "attributable" : "averted"].replace(/{(measure|scenario)}/g, (_, key) => words[key]);
    const groups = data.groups.map((group) => chosen[group]).filter(({ level }) => level !== "all");
    part(".chosen").textContent = [what, ...[year, outcome, ...groups].map(({ label }) => label)].join(" · ");
    const sections = [...view.querySelectorAll("[data-panel]")], marks = sections.map(marksOf), seen = new Set();
    sections.forEach((section, at) => section.hidden || drawPanel(section, marks[at])); // once each has its width
    shown = marks.flat().filter(({ row, quantity }) => !seen.has(`${row} ${quantity.key}`) && seen.add(`${row} ${quantity.key}`));
    drawTable();
  }

  function download() {
    const header = [...data.keys.map(({ key }) => key), "quantity", "estimate", "lower", "upper", "flags"];
    const rows = shown.map((mark) => [
      ...data.keys.map((key) => key.levels[key.codes[mark.row]]), mark.quantity.key, mark.value, mark.lower, mark.upper, mark.flags.join(";"),
    ]);
    const text = [header, ...rows].map((cells) => cells.map(csvCell).join(",") + "\n").join("");
    const href = URL.createObjectURL(new Blob(["\ufeff", text], { type: "text/csv" }));
    Object.assign(element("a", ""), { href, download: data.file }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }

  settle(data, wanted).forEach((choice, place) => {
    const field = part(".choices").appendChild(element("div", "")), select = Object.assign(element("select", ""), { id: `choice-${place}` });
    select.append(...choice.labels.map((label, code) => new Option(label, choice.levels[code])));
    select.addEventListener("change", () => choose(choice.key, select.value));
    field.append(Object.assign(element("label", choice.title), { htmlFor: select.id }), select);
    field.hidden = choice.levels.length < 2;
    selects.set(choice.key, select);
  });
  for (const section of view.querySelectorAll("[data-panel]")) {
    const listen = (type, act) => section.addEventListener(type, (event) => act(event.target.closest(".mark"), event));
    const pick = (mark) => {
      const { level } = mark.dataset, { key } = section.dataset;
      const isUndone = mark.getAttribute("aria-pressed") === "true" && !["risk", "year"].includes(key);
      choose(key, isUndone ? "all" : level);
      [...section.querySelectorAll(".mark")].find((other) => other.dataset.level === level)?.focus({ preventScroll: true });
    };
    for (const type of ["pointerover", "focusin"]) listen(type, (mark) => mark && readOut(section, mark));
    listen("click", (mark) => mark && pick(mark));
    listen("keydown", (mark, event) => {
      const marks = [...section.querySelectorAll(".mark")], move = { ArrowUp: -1, ArrowLeft: -1, ArrowDown: 1, ArrowRight: 1 }[event.key];
      if (!mark || !(move || ["Enter", " "].includes(event.key))) return;
      event.preventDefault();
      if (move) marks[marks.indexOf(mark) + move]?.focus();
      else pick(mark);
    });
  }
  part(".download").addEventListener("click", download);
  addEventListener("hashchange", () => {
    if (!inAddress()) return;
    wanted = new URLSearchParams(location.hash.slice(1));
    draw();
  });
  view.hidden = false;
  draw();
  let width = view.clientWidth;
  addEventListener("resize", () => width !== (width = view.clientWidth) && draw());
  if (inAddress()) document.getElementById("explorer").scrollIntoView();
}

document.querySelectorAll(".view").forEach(exploreView);
