"use strict";
const byId = (id) => document.getElementById(id);
const { symmetric, answers, functions, reasons, classes } = JSON.parse(byId("data").textContent);
const PAGE = 50;
const TERMS_IN_A_ROW = 11;
const LEAST_OVERLAP = 3;
const LONGEST_UNFOLDED = 1000;
const MOST_TERMS = 1000;
const LATEST_START = 1000;
let found = [];
let shown = 0;
let order = null;

// Strings become text. Only `markup` sets HTML, and only what the program itself wrote.
function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children.filter(Boolean));
  return node;
}
const markup = (tag, className, html) => html && element(tag, { className, innerHTML: html });
const span = (className, text) => element("span", { className }, text);
const byNumber = (a, b) => a.length - b.length || (a > b) - (a < b);
const counted = (number, one, many) => `${number.toLocaleString("en")} ${number === 1 ? one : many}`;

// ---- Bases. A pattern is its values from 0, for each gap whether it must be empty, and its other
// shaded cells.

const standardise = (word) => {
  const values = [...new Set(word)].sort((a, b) => a - b);
  return word.map((value) => values.indexOf(value));
};
const keyOf = ({ values, joined, cells }) => `${values};${joined.map(Number)};${cells.map(String).sort()}`;

function contains(word, pattern, chosen = []) {
  const at = chosen.length;
  if (at === pattern.values.length) return true;
  const last = chosen[at - 1] ?? -1;
  return word.values.some((value, index) => index > last
    && (!pattern.joined[at - 1] || (index === last + 1 && word.joined[last]))
    && chosen.every((old, i) => Math.sign(word.values[old] - value) === Math.sign(pattern.values[i] - pattern.values[at]))
    && contains(word, pattern, [...chosen, index]));
}

function shaded(values, joined, boxes) {
  const sizes = [values.length + 1, 2 * Math.max(...values) + 3];
  const spans = boxes.map((box) => {
    const ends = box.match(/^(?:(\d+)(?:-(\d+))?)?:(?:(\d+)(?:-(\d+))?)?$/);
    const both = ends && sizes.map((size, axis) => [ends[2 * axis + 1] ?? 0, ends[2 * axis + 2] ?? ends[2 * axis + 1] ?? size - 1]);
    if (!both || both.some(([, last], axis) => last >= sizes[axis])) throw new Error("Write a mesh pattern as 3241@1:7-8.");
    return both;
  });
  const cells = [];
  for (let column = 0; column < sizes[0]; column++) {
    const own = Array.from({ length: sizes[1] }, (_, row) => [column, row])
      .filter((cell) => spans.some((both) => both.every(([first, last], axis) => first <= cell[axis] && cell[axis] <= last)));
    if (column - 1 in joined && own.length === sizes[1]) joined[column - 1] = true;
    if (!joined[column - 1]) cells.push(...own);
  }
  return { values, joined, cells };
}

function readPattern(whole) {
  const [text, ...boxes] = whole.split(/[@+]/);
  const word = [];
  const joined = [];
  const dashed = text.includes("-");
  let inside = false;
  let join = false;
  for (const token of text.match(text.includes("[") ? /\d+|[<>-]/g : /./g)) {
    if (/\d/.test(token)) {
      if (word.length) joined.push(join);
      word.push(Number(token));
      join = dashed || inside;
    } else {
      inside = token === "<";
      join = false;
    }
  }
  const base = Math.min(...word, 1);
  const values = standardise(word);
  if (!word.length || values.some((value, index) => value + base !== word[index])) {
    throw new Error(`${text} is not a Cayley permutation.`);
  }
  return shaded(values, joined, boxes);
}

function readBasis(text) {
  const body = text.replace(/\\?av/i, "").replace(/\\underline\{(\d+)\}/g, "<$1>");
  if (/[^\d\s,;_(){}[\]$\\<>@:+-]/.test(body)) throw new Error("Write a basis in digits, as 231, 312.");
  const parts = body.match(/(?:\[(?=[^[\]]*\b\d\b)[\d\s,<>-]+\]|[\d<>-]+)(?:@[\d@:+-]*)?/g) || [];
  if (parts.filter((part) => part.length === 1).length > 1) {
    throw new Error("Write each pattern without gaps, as 231.");
  }
  const patterns = [...new Map(parts.map(readPattern).map((p) => [keyOf(p), p])).values()];
  return patterns.filter((p) => !patterns.some((q) => q !== p && !q.cells.length && contains(p, q)));
}

function symmetries(basis) {
  if (!symmetric) return [basis];
  const reverse = (patterns) => patterns.map((p) => ({
    values: [...p.values].reverse(),
    joined: [...p.joined].reverse(),
    cells: p.cells.map(([column, row]) => [p.values.length - column, row]),
  }));
  const complement = basis.map((p) => {
    const top = Math.max(...p.values);
    return { ...p, values: p.values.map((value) => top - value), cells: p.cells.map(([column, row]) => [column, 2 * top + 2 - row]) };
  });
  return [basis, reverse(basis), complement, reverse(complement)];
}

const keys = new Map();
function storedKey(text) {
  if (!keys.has(text)) keys.set(text, /\d/.test(text) ? keyOf(readPattern(text)) : text);
  return keys.get(text);
}

// The class itself comes first, then those whose bases have further patterns.
function withBasis(rows, basis) {
  const images = symmetries(basis).map((image) => image.map(keyOf));
  const holds = (row) => images.some((image) => image.every((key) => row.basis.some((own) => storedKey(own) === key)));
  const matches = rows.filter(holds);
  const exact = matches.filter((row) => row.basis.length === basis.length);
  const others = matches.filter((row) => row.basis.length > basis.length);
  const further = others.length ? ` ${counted(others.length, "has", "have")} further patterns.` : "";
  let verdict = `The first row is this class${symmetric ? ", up to symmetry" : ""}.`;
  if (!exact.length) {
    const hidden = classes.some((row) => row.basis.length === basis.length && holds(row));
    verdict = hidden ? "This class is hidden by the other filters." : "This class is not listed.";
  }
  return [[...exact, ...others], verdict + further];
}

// ---- Terms. A class with the numbers of its recurrence gets as many as a search needs.

function termsOf(row, length) {
  const own = functions[row.wilf];
  if (!own?.start || length <= row.terms.length) return row.terms;
  own.terms ??= [...own.start];
  own.numbers ??= own.start.map(BigInt);
  own.polynomials ??= own.weights.map((p) => p.map(BigInt));
  while (own.terms.length < length) {
    const n = BigInt(own.terms.length);
    const [leading, ...others] = own.polynomials.map((p) => p.reduceRight((value, c) => value * n + c, 0n));
    const next = others.reduce((sum, weight, lag) => sum - weight * own.numbers.at(-1 - lag), 0n) / leading;
    own.numbers.push(next);
    own.terms.push(String(next));
  }
  return own.terms;
}

// The sizes at which a run could start. A recurrence is followed until all the terms that it looks
// back on have outgrown the run's first. One would not do: terms may swing, or be 0 at odd sizes.
function possibleStarts(row, run) {
  const own = functions[row.wilf];
  let length = row.terms.length;
  if (own?.start) {
    const first = run.find((term) => term !== "0") ?? "0";
    const hasOutgrown = (term) => term === "0" || byNumber(term, first) > 0;
    const latest = () => termsOf(row, length).slice(length - own.weights.length, length);
    length = Math.max(length, own.start.length) + own.weights.length;
    while (length <= LATEST_START && !latest().every(hasOutgrown)) length++;
  }
  const terms = termsOf(row, length);
  return [...Array(length).keys()].filter((size) => terms[size] === run[0]);
}

// How many terms of the run were compared: all, fewer if it goes beyond those known, or none.
function compared(row, run) {
  let best = 0;
  for (const start of possibleStarts(row, run)) {
    const agrees = (terms) => run.every((own, at) => start + at >= terms.length || own === terms[start + at]);
    if (!agrees(row.terms)) continue;
    const terms = termsOf(row, start + run.length);
    const length = Math.min(run.length, terms.length - start);
    const enough = length >= Math.min(run.length, LEAST_OVERLAP, row.terms.length);
    if (enough && agrees(terms)) best = Math.max(best, length);
    if (best === run.length) break;
  }
  return best;
}

function withTerms(rows, text) {
  if (/[^\d\s,;[\](){}.…]/.test(text)) throw new Error("Write terms as numbers, as 3, 11, 41.");
  const run = (text.match(/\d+/g) || []).slice(0, MOST_TERMS).map((term) => term.replace(/^0+(?=\d)/, ""));
  if (!run.length) return [rows, ""];
  const lengths = rows.map((row) => compared(row, run));
  const whole = rows.filter((_, at) => lengths[at] === run.length);
  const partly = rows.filter((_, at) => lengths[at] && lengths[at] < run.length);
  const unextended = rows.filter((row) => !functions[row.wilf]?.start).length;
  let remark = "";
  if (partly.length) remark = `${counted(partly.length, "agrees", "agree")} on the terms stored, which are fewer than yours.`;
  else if (!whole.length && unextended) remark = `For ${counted(unextended, "class", "classes")} only the stored terms were searched.`;
  return [[...whole, ...partly], remark];
}

// ---- The table.

const nameOf = (row) => `Av(${row.basis.join(", ")})`;
const labels = (row) => [row.wilf && `W${row.wilf}`, row.agreement && `T${row.agreement}?`].filter(Boolean);
const labelButtons = (row) => labels(row).map((text) => element("button", { className: "label" }, text));
const KINDS = { rational: "rational", algebraic: "algebraic", recurrence: "recurrence", exponential: "exponential", proved: "proved, no formula", terms: "terms only", failed: "failed" };
const byKey = (key) => (a, b) => key(a) - key(b);

function formulaCell(row) {
  const own = functions[row.wilf];
  const guessed = row.guessed && span("conjecture", row.guessed);
  if (own?.brief) {
    const wrapping = own.formula || own.exponential || `${own.polynomial} = 0`;
    return [markup("div", "typeset", own.brief), markup("div", "formula", wrapping), guessed];
  }
  if (own) return [own.words ? `${own.words} ` : span("quiet", "long; open to see it"), guessed];
  return [span("quiet", `${row.instead} `), guessed];
}

const COLUMNS = [
  {
    name: "Basis",
    cell: (row) => [element("button", { ariaExpanded: "false" }, nameOf(row))],
    compare: byKey((row) => row.index),
  },
  {
    name: "Terms from n = 0",
    cell: ({ terms }) => [terms.slice(0, TERMS_IN_A_ROW).join(", ") + (terms.length > TERMS_IN_A_ROW ? ", …" : "")],
    compare: (a, b) => a.terms.length - b.terms.length || byNumber(a.terms.at(-1) ?? "", b.terms.at(-1) ?? ""),
  },
  {
    name: "Formula",
    cell: formulaCell,
    lacking: (row) => !functions[row.wilf],
    compare: byKey((row) => (functions[row.wilf].text ?? functions[row.wilf].recurrence ?? "").length),
  },
  {
    name: "Growth",
    cell: (row) => [row.growth !== undefined && String(Number(row.growth.toFixed(5)))],
    lacking: (row) => row.growth === undefined,
    compare: byKey((row) => row.growth),
  },
  {
    name: "Answer",
    cell: (row) => [KINDS[row.answer]],
    compare: byKey((row) => Object.keys(KINDS).indexOf(row.answer)),
  },
  {
    name: "Wilf class",
    cell: labelButtons,
    lacking: (row) => !labels(row).length,
    compare: byKey((row) => row.wilf ?? classes.length + row.agreement),
  },
];

function fellows(row, key, words) {
  if (!row[key]) return "";
  const isProved = (other) => key !== "wilf" && row.wilf && other.wilf === row.wilf;
  const others = classes.filter((other) => other !== row && other[key] === row[key] && !isProved(other));
  const names = others.slice(0, 12).map(nameOf).join(", ");
  if (!others.length) return "No other class here is proved to have this sequence.\n";
  return `${words} ${names}${others.length > 12 ? ` and ${others.length - 12} more` : ""}.\n`;
}

function folded(node) {
  const text = node.firstChild.textContent;
  if (text.length <= LONGEST_UNFOLDED) return node;
  const summary = element("summary", { className: "quiet" }, `${text.length.toLocaleString("en")} characters`);
  return element("dd", {}, element("details", {}, summary, ...node.childNodes));
}

function details(row) {
  const own = functions[row.wilf] ?? {};
  const command = element("code", {}, row.command);
  const asText = own.text && element("details", {}, element("summary", { className: "quiet" }, "as text, for sympy"), element("code", {}, own.text));
  const formula = markup("div", "formula", own.formula && `<i>F</i> = ${own.formula}`);
  const root = own.branch && `F is the root whose series begins ${own.branch}, …`;
  const exponential = markup("div", "formula", own.exponential);
  const notStored = functions[row.wilf] && !own.words && span("quiet", "not stored; ask Av for it in Python");
  const instead = !own.words && !own.text && row.instead;
  const why = (instead || own.words) && row.note && span("quiet", `${instead ? "\n" : ""}${row.note}`);
  const entries = [
    ["Terms from n = 0", row.terms.join(", ") || "none were computed"],
    ["Generating function", formula, formula && asText, instead, why],
    ["Exponential generating function", exponential, exponential && asText],
    ["Minimal polynomial", markup("div", "formula", own.polynomial && `${own.polynomial} = 0`), root, !formula && !exponential && asText],
    ["Conjecture, not proved", row.conjecture && span("conjecture", row.conjecture)],
    ["Recurrence", own.recurrence || notStored, own.start && !own.hidden && `, after ${own.start.join(", ")}`],
    ["Closed form", own.closed],
    ["Asymptotics", own.asymptotics || notStored],
    ["Growth rate", row.growth !== undefined && String(Number(row.growth.toPrecision(12)))],
    ["which is a root of", markup("div", "formula", own.rate)],
    ["Wilf class", ...labelButtons(row), fellows(row, "wilf", "Proved equivalent to"), fellows(row, "agreement", "Agrees on the terms computed, which proves nothing, with")],
    ["Why they are equivalent", reasons[row.wilf]],
    ["Rests on", row.theorems],
    row.proof ? ["Proof", `${row.proof} To print it:`, command] : ["To try next", "The survey again with a longer --search, or a conjecture from more terms:", command],
    ...(row.given ?? []).map(([name, cells]) => [`Given as ${name}`, Object.entries(cells).filter(([, text]) => text).map((pair) => pair.join(": ")).join("\n") || (name !== nameOf(row) && "the same class, up to symmetry")]),
  ];
  const items = entries.filter(([, ...parts]) => parts.some(Boolean)).flatMap(([name, ...parts]) => [element("dt", {}, name), folded(element("dd", {}, ...parts))]);
  return element("tr", { className: "details" }, element("td", { colSpan: COLUMNS.length }, element("dl", {}, ...items)));
}

function tableRow(row) {
  const node = element("tr", { className: "class" }, ...COLUMNS.map((column) => element("td", {}, ...column.cell(row))));
  node.addEventListener("click", (event) => {
    const isSelecting = !event.target.closest("button") && String(getSelection());
    if (event.target.matches(".label") || isSelecting) return;
    const open = node.classList.toggle("open");
    node.querySelector("button").ariaExpanded = String(open);
    if (open) node.after(details(row));
    else node.nextSibling.remove();
  });
  return node;
}

function showMore() {
  byId("rows").append(...found.slice(shown, shown + PAGE).map(tableRow));
  shown += PAGE;
  byId("more").hidden = shown >= found.length;
}

// For a button that has just gone from the page, and would take the keyboard's place with it.
function focusOnRow(index) {
  byId("rows").querySelectorAll("tr.class")[index].querySelector("button").focus();
}

function sorted() {
  if (!order) return classes;
  const { column: { lacking = () => false, compare }, sign } = order;
  return [...classes.filter((row) => !lacking(row)).sort((a, b) => sign * compare(a, b)), ...classes.filter(lacking)];
}

function search() {
  const [basis, terms, label, notes] = ["basis", "terms", "label", "notes"].map((id) => byId(id).value.trim());
  const kinds = [...document.querySelectorAll("#answers :checked")].map((box) => box.value);
  const remarks = [];
  found = sorted();
  try {
    if (kinds.length) found = found.filter((row) => kinds.includes(row.answer) || (row.guessed && kinds.includes("guessed")));
    const wanted = label.toUpperCase().replace("?", "");
    if (label) found = found.filter((row) => labels(row).some((own) => own.replace("?", "") === wanted));
    if (notes) found = found.filter((row) => row.notes.includes(notes.toLowerCase()));
    if (terms) [found, remarks[1]] = withTerms(found, terms);
    if (basis) [found, remarks[2]] = withBasis(found, readBasis(basis));
    remarks[0] = `${found.length.toLocaleString("en")} of ${counted(classes.length, "class", "classes")}.`;
  } catch (error) {
    found = [];
    remarks.splice(0, 3, error.message);
  }
  byId("status").textContent = remarks.filter(Boolean).join(" ");
  byId("rows").replaceChildren();
  shown = 0;
  showMore();
}

classes.forEach((row, index) => Object.assign(row, {
  index,
  basis: row.basis ?? [],
  terms: row.terms?.split(",") ?? [],
  notes: (row.given ?? []).flatMap(([, cells]) => Object.values(cells)).join("\n").toLowerCase(),
}));
if (!classes.some((row) => row.notes)) byId("own").style.display = "none";

for (const [value, words] of [...Object.entries(answers), ["guessed", "with a conjectured formula"]]) {
  const number = classes.filter((row) => (value === "guessed" ? row.guessed : row.answer === value)).length;
  const box = element("input", { type: "checkbox", value });
  if (number) byId("answers").append(element("label", {}, box, ` ${words} (${number.toLocaleString("en")})`));
}

for (const column of COLUMNS) {
  const heading = element("th", { scope: "col" }, element("button", {}, column.name));
  heading.addEventListener("click", () => {
    order = { column, sign: order?.column === column ? -order.sign : 1 };
    for (const other of byId("headings").children) other.removeAttribute("aria-sort");
    heading.setAttribute("aria-sort", order.sign > 0 ? "ascending" : "descending");
    search();
  });
  byId("headings").append(heading);
}

byId("rows").addEventListener("click", ({ target }) => {
  if (!target.matches(".label")) return;
  byId("search").reset();
  byId("label").value = target.textContent;
  search();
  byId("search").scrollIntoView({ block: "nearest" });
  focusOnRow(0);
});
byId("search").addEventListener("input", search);
byId("search").addEventListener("submit", (event) => event.preventDefault());
byId("more").addEventListener("click", () => {
  const firstNew = shown;
  showMore();
  focusOnRow(firstNew);
});
// After Back the browser ticks the boxes again, later than this script and with no input event.
// A page that it kept whole is left as it is, with its open rows.
addEventListener("pageshow", ({ persisted }) => {
  if (!persisted) setTimeout(search);
});
search();
