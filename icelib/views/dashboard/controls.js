// The controls of a dashboard. A value is passed on as it was typed: the kernel judges it.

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

const same = (one, other) => JSON.stringify(one) === JSON.stringify(other);

// A button that asks for a file, and the hidden field behind it.
function filePicker(text, attributes, onfile) {
  const field = h("input", { type: "file", hidden: "", ...attributes });
  field.onchange = () => {
    const [file] = field.files;
    field.value = "";
    if (file) onfile(file);
  };
  return [button(text, () => field.click()), field];
}

// Each builder returns what stands beside the label, what stands below it, and how to show a value.
function typedField(spec, id, page) {
  const numeric = spec.kind === "number" || spec.kind === "integer";
  const box = h("input", { id, type: "text", placeholder: spec.optional ? "unset" : "" });
  const typed = () => {
    const text = box.value.trim();
    if (text === "" && spec.optional) return null;
    const plain = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.test(text) && Number.isFinite(+text);
    return numeric && plain ? +text : text;
  };
  // Typing makes the results stale at once, but half a number is not worth computing.
  box.oninput = () => page.set(spec.name, typed(), { typing: true });
  box.onchange = box.onblur = () => page.doneTyping();
  const { stops } = spec;
  const slider = h("input", { type: "range", max: stops.length - 1, "aria-label": spec.label });
  slider.oninput = () => page.set(spec.name, stops[slider.value]);
  return {
    beside: numeric ? [box] : [],
    below: numeric ? (stops.length ? [slider] : []) : [box],
    show(value, typing) {
      if (!typing) box.value = Array.isArray(value) ? value.join(", ") : (value ?? "");
      const next = stops.findIndex((stop) => stop >= value);
      slider.value = typeof value !== "number" ? 0 : next < 0 ? stops.length - 1 : next;
      slider.classList.toggle("unset", value === null);
      slider.setAttribute("aria-valuetext", `${value ?? "unset"} ${spec.unit}`);
    },
  };
}

function choiceField(spec, id, page) {
  const choices = spec.kind === "flag" ? [true, false] : spec.choices;
  const values = spec.optional ? [null, ...choices] : choices;
  const words = (value) => ({ true: "yes", false: "no", null: "unset" })[value] ?? String(value);
  const list = h("select", { id }, ...values.map((value) => h("option", {}, words(value))));
  list.onchange = () => page.set(spec.name, values[list.selectedIndex]);
  const short = values.every((value) => words(value).length < 12);
  return {
    beside: short ? [list] : [],
    below: short ? [] : [list],
    show: (value) => (list.selectedIndex = values.indexOf(value)),
  };
}

function fileField(spec, id, page) {
  const name = h("div", { class: "file-name" });
  return {
    beside: filePicker("Upload…", { id }, (file) => page.upload(file, { input: spec.name })),
    below: [name],
    show(ticket) {
      const wanted = ticket?.startsWith("wanted/") ? " (to be uploaded)" : "";
      name.textContent = ticket ? ticket.split("/").pop() + wanted : "No file uploaded";
    },
  };
}

function buildControl(spec, page) {
  const id = `${page.id}-${spec.name}`;
  const builder = { choice: choiceField, flag: choiceField, file: fileField }[spec.kind];
  const field = (builder ?? typedField)(spec, id, page);
  const initial = page.setup.defaults[spec.name];
  const help = h("p", { class: "help" }, spec.help);
  help.hidden = spec.kind !== "file";
  const small = (text, title, onclick) =>
    button(text, onclick, { class: "small", title, "aria-label": title });
  const reset = small("↺", `Reset ${spec.label}`, () => page.set(spec.name, initial));
  const unit = h("span", {}, spec.heading.slice(spec.label.length));
  const label = h("label", { for: id, title: spec.help }, spec.label, unit);
  const explain = small("?", `Help on ${spec.label}`, () => (help.hidden = !help.hidden));
  const row = h("div", { class: "row" }, label, reset, explain, ...field.beside);
  const element = h("div", { class: "control", "data-input": spec.name }, row, ...field.below, help);
  return {
    element,
    show(value, typing) {
      field.show(value, typing);
      reset.hidden = same(value, initial);
      element.classList.toggle("changed", !reset.hidden);
    },
  };
}

// The controls by name, and their elements with the lesser ones folded by group.
function buildControls(page) {
  const controls = {};
  const groups = new Map([["", h("div")]]);
  for (const spec of page.setup.controls) {
    controls[spec.name] = buildControl(spec, page);
    if (!groups.has(spec.group)) groups.set(spec.group, h("details", {}, h("summary", {}, spec.group)));
    groups.get(spec.group).append(controls[spec.name].element);
  }
  return [controls, [...groups.values()]];
}
