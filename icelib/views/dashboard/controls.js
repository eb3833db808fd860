// The controls of a dashboard. What is not plainly a number is passed on as typed: the kernel judges it.

function h(tag, attributes = {}, ...children) {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) element[name] = value;
    else element.setAttribute(name, value);
  }
  element.append(...children);
  return element;
}

const button = (text, onclick, attributes = {}) =>
  h("button", { type: "button", onclick, ...attributes }, text);

const sorted = (_, part) =>
  part?.constructor === Object ? Object.fromEntries(Object.entries(part).sort()) : part;
const same = (one, other) => JSON.stringify(one, sorted) === JSON.stringify(other, sorted);

const without = (values, names) => Object.fromEntries(Object.entries(values).filter(([name]) => !names.includes(name)));

// Every number that a text can be read as: one for 0,96 or 1 000, and two for 1,000.
function readings(typed, { most }) {
  const text = typed.trim().replace(/^[−–]/, "-");
  // Whoever writes 0,96 means a thousand by 1.000. The page itself never writes that last zero.
  const thousands = /^[1-9]\d{0,2}\.\d\d0$/.test(text) && +text.replace(".", "");
  if (thousands && thousands <= (most ?? Infinity)) return [thousands, +text];
  if (/^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text)) return [+text].filter(Number.isFinite);
  const ways = [
    [/^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?$/, /,/g],
    [/^[-+]?(\d+,\d*|,\d+)(e[-+]?\d+)?$/i, /^/],
    [/^[-+]?[1-9]\d{0,2}([\s'’]\d{3})+([.,]\d*)?$/, /[\s'’]/g],
    [/^[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?$/, /\./g],
  ];
  const fitting = ways.filter(([form]) => form.test(text));
  return fitting.map(([, groups]) => +text.replace(groups, "").replace(",", ".")).filter(Number.isFinite);
}

const isNumeric = (spec) => spec.kind === "number" || spec.kind === "integer";
const choicesOf = (spec) => (spec.kind === "flag" ? [true, false] : spec.choices);
function inWords(spec, value) {
  if (value === null) return spec.blank;
  if (typeof value === "boolean") return value ? "yes" : "no";
  return spec.choice_texts[spec.choices.indexOf(value)] ?? [value].flat().join(", ");
}

// An input's value from a box or an address.
function readTyped(spec, typed) {
  const text = typed.trim();
  const fold = (words) => String(words).replace(/[\s_]/g, "").toLowerCase();
  const choice = choicesOf(spec).find((value) => [value, inWords(spec, value)].map(fold).includes(fold(text)));
  if (choice !== undefined) return choice;
  if (spec.optional && (!text || (spec.kind !== "text" && /^(auto(matic)?|none)$/i.test(text)))) return null;
  if (spec.kind === "list" && /^\[([-\d.e+]+(, |(?=\])))*\]$/.test(text)) {
    const items = text.slice(1, -1).split(", ").filter(Boolean).map(Number);
    if (items.every(Number.isFinite)) return items;
  }
  const numbers = isNumeric(spec) ? readings(text, spec) : [];
  return numbers.length === 1 ? numbers[0] : text;
}

// A button that asks for files, and the hidden field behind it.
function filePicker(text, attributes, onfiles) {
  const field = h("input", { type: "file", hidden: "", ...attributes });
  field.onchange = () => {
    const files = [...field.files];
    field.value = "";
    if (files.length) onfiles(files);
  };
  return [button(text, () => field.click()), field];
}

// Each builder returns what stands beside the label and below it, what takes the keyboard's focus,
// and how to show a value.
function typedField(spec, id, page) {
  const numeric = isNumeric(spec);
  const box = h("input", { id, type: "text", placeholder: spec.optional ? spec.blank : "" });
  // Typing makes the results stale at once, but half a number is not worth computing.
  box.oninput = () => page.set(spec.name, readTyped(spec, box.value), { typing: true });
  box.onchange = box.onblur = () => page.doneTyping(spec.name);
  const { stops } = spec;
  const slider = h("input", { type: "range", max: stops.length - 1, "aria-label": spec.label });
  slider.oninput = () => page.set(spec.name, stops[slider.value], { sliding: true });
  slider.onchange = () => page.endStep();
  const list = h("select", { hidden: "", class: "offered", "aria-label": `Choose ${spec.label}` });
  list.onchange = () => page.set(spec.name, readTyped(spec, list.value));
  return {
    beside: [numeric ? box : list],
    below: numeric ? (stops.length ? [slider] : []) : [box],
    focused: box,
    offer(texts = []) {
      const options = [...(spec.optional ? [""] : []), ...texts];
      list.replaceChildren(h("option", { hidden: "" }, "Choose…"), ...options.map((value) => h("option", { value }, value || spec.blank)));
      list.hidden = !texts.length;
    },
    show(value, typing) {
      if (!typing) box.value = value === null ? "" : inWords(spec, value);
      list.selectedIndex = Math.max(0, [...list.options].findIndex((option) => value && option.value === value));
      const next = stops.findIndex((stop) => stop >= value);
      slider.value = typeof value !== "number" ? 0 : next < 0 ? stops.length - 1 : next;
      slider.classList.toggle("blank", value === null);
      slider.setAttribute("aria-valuetext", value === null ? spec.blank : `${value} ${spec.unit}`);
    },
  };
}

function choiceField(spec, id, page) {
  const values = [...(spec.optional ? [null] : []), ...choicesOf(spec)];
  const list = h("select", { id }, ...values.map((value) => h("option", { value }, inWords(spec, value))));
  list.onchange = () => page.set(spec.name, values[list.selectedIndex]);
  const short = values.every((value) => inWords(spec, value).length < 12);
  return {
    beside: short ? [list] : [],
    below: short ? [] : [list],
    focused: list,
    show: (value) => (list.selectedIndex = values.indexOf(value)),
  };
}

const fileName = (ticket) => ticket.split("/").pop();

function fileField(spec, id, page) {
  const name = h("div", { class: "file-name" });
  const beside = filePicker("Upload…", { id, multiple: "" }, (files) => page.upload(files, { input: spec.name }));
  return {
    beside,
    below: [name],
    focused: beside[0],
    show(ticket) {
      // A loaded case finds an example by its name, which the visitor's edited copy may have too.
      const kind = { wanted: " (to be uploaded)", shipped: " (icelib's example)" }[ticket?.split("/")[0]];
      name.textContent = ticket ? (page.shelf.names(ticket).join(", ") || "A file") + (kind ?? "") : "";
    },
  };
}

function buildControl(spec, page) {
  const id = `${page.id}-${spec.name}`;
  const builder = { choice: choiceField, flag: choiceField, file: fileField }[spec.kind];
  const field = (builder ?? typedField)(spec, id, page);
  const help = h("p", { class: "help", hidden: "" }, spec.help);
  const origin = h("p", { class: "origin", hidden: "" });
  const small = (text, title, onclick) =>
    button(text, onclick, { class: "small", title, "aria-label": title });
  const reset = small("↺", `Reset ${spec.label}`, () => {
    field.focused.focus(); // this button is about to go
    page.set(spec.name, undefined);
  });
  const unit = h("span", {}, spec.heading.slice(spec.label.length));
  const label = h("label", { for: id, title: spec.help }, spec.label, unit);
  const explain = small("?", `Help on ${spec.label}`, () => (help.hidden = !help.hidden));
  const row = h("div", { class: "row" }, label, reset, explain, ...field.beside);
  const element = h("div", { class: "control", "data-input": spec.name }, row, ...field.below, origin, help);
  let shown;
  return {
    spec,
    element,
    offer(texts) {
      field.offer?.(texts);
      shown = null;
    },
    // The visitor's value wins over a file's, and that over the default. Either may be undefined.
    show(given, supplied, file, typing, kind) {
      const parts = spec.kind === "file" && given && page.shelf.names(given);
      const now = JSON.stringify({ given, supplied, file, typing, kind, parts });
      if (now === shown) return;
      shown = now;
      const otherwise = supplied === undefined ? page.setup.defaults[spec.name] : supplied;
      const value = given === undefined ? otherwise : given;
      field.show(given === undefined && typeof value === "number" ? +value.toPrecision(10) : value, typing);
      reset.hidden = given === undefined;
      element.classList.toggle("changed", !same(value, otherwise));
      origin.hidden = supplied === undefined;
      const theirs = inWords(spec, typeof supplied === "number" ? +supplied.toPrecision(6) : supplied);
      const source = { file: `from ${file}`, derived: `derived from ${file}`, default: `by default (${file} does not state it)` }[kind];
      origin.textContent = same(value, supplied) ? source : `yours, in place of ${theirs} ${source}`;
    },
  };
}

// The controls by name, and their elements with the lesser ones folded by group.
function buildControls(page) {
  const controls = Object.create(null);
  const groups = new Map([["", h("div")]]);
  // A file that fills other inputs comes before them.
  const fills = (spec) => page.setup.suppliers.includes(spec.name);
  for (const spec of [...page.setup.controls].sort((one, other) => fills(other) - fills(one))) {
    controls[spec.name] = buildControl(spec, page);
    if (!groups.has(spec.group)) groups.set(spec.group, h("details", {}, h("summary", {}, spec.group)));
    groups.get(spec.group).append(controls[spec.name].element);
  }
  return [controls, [...groups.values()]];
}
