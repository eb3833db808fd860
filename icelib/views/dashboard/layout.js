// The parts of a dashboard's page, and how they show the page's state.

const GREY_AFTER_MS = 300;
const ERRANDS = { report: "Writing the report…", results: "Computing every result…", check: "Checking…", hand: "Handing on…" };

function setText(element, text) {
  if (element.textContent !== text) element.textContent = text;
}

class Layout {
  constructor(page) {
    const { setup } = (this.page = page);
    let groups;
    [this.controls, groups] = buildControls(page);
    const names = ["", ...setup.presets.map(([name]) => name)];
    this.presets = h("select", { "aria-label": "Preset" }, ...names.map((n) => h("option", {}, n)));
    this.presets.options[0].hidden = true;
    this.presets.onchange = () => page.choosePreset(setup.presets[this.presets.selectedIndex - 1][1]);
    this.runButton = button("Run", () => (page.running ? page.stop() : page.run()), { class: "run" });
    const reset = button("Reset all", () => page.setAll({}));

    const save = (text, what) => button(text, () => page.ask({ type: "download", what }));
    // A simulation's slow results take minutes, so they come only when asked for by name.
    const results = setup.slow ? save("Results", "results") : button("Results", () => page.start("results"));
    const saves = [save("Case file", "case"), results, save("Tables", "tables")];
    this.files = h("span", { class: "bar" });
    const pin = button("Pin this case", () => page.ask({ type: "pin" }));
    const link = button("Copy link", () => page.copyLink());
    link.hidden = !ownsAddress();
    const load = filePicker("Load…", { class: "load", accept: ".json,.yaml,.yml" }, (files) =>
      page.upload(files, { type: "load" }),
    );
    load[0].title = "A case file, or a results.json to check";
    this.reportButton = button("Full report", () => (page.errand ? page.cancel() : page.start("report")));
    this.checkButton = button("Check the slow results", () => {
      this.reportButton.focus();
      page.start("check");
    });
    this.takers = setup.takers.map((taker) => button(taker[1], () => page.start("hand", taker[0])));
    this.carry = h("div", { class: "bar carry" }, h("span", { class: "quiet" }, "Use this result in"), ...this.takers);
    this.needResults = [pin, ...saves, this.checkButton, ...this.takers];

    this.referenceName = h("span");
    this.referenceBar = h("div", { class: "bar reference" }, this.referenceName, this.checkButton,
      button("Back to its inputs", () => page.setAll(page.reference.values)),
      button("Stop comparing", () => {
        pin.focus();
        page.compareWith(null);
      }));
    page.results.summary.after(this.carry, this.referenceBar);

    this.status = h("span", { role: "status" });
    this.gist = h("span", { class: "gist" });
    this.bar = h("progress");
    this.alert = h("div", { class: "failure", role: "alert" });
    this.note = h("div", { class: "note", "aria-live": "polite" });
    this.caution = h("div", { class: "warnings", "aria-live": "polite" });
    this.reading = h("div", { class: "reading" });
    this.element = h("div", { class: "icelib dashboard" },
      h("header", {}, h("h1", {}, setup.title), h("p", {}, setup.question)),
      h("aside", {}, h("div", { class: "bar" }, h("b", {}, "Case"), reset), this.presets, ...groups),
      h("main", {},
        h("div", { class: "top" },
          h("div", { class: "bar now" }, this.runButton, h("div", { class: "state" }, this.bar, this.status), this.gist),
          h("div", { class: "bar actions" }, link, pin, ...load,
            h("div", { class: "bar" }, h("span", { class: "quiet" }, "Download"), ...saves, this.files, this.reportButton)),
          this.note, this.alert, this.caution),
        this.reading, page.results.element,
        h("p", { class: "quiet" }, `Source: ${setup.source}`),
        h("p", { class: "quiet" }, `icelib ${setup.version}. A design aid: an engineer must check any result before steel is sized from it.`)));
    if (ownsAddress()) document.title = `${setup.title} · icelib`;
  }

  showReading({ html, choices, values }, before) {
    fill(this.reading, html);
    for (const name in this.controls) this.controls[name].offer(choices[name]);
    // A new file is unfolded, so that it is seen before its results are trusted.
    const fresh = Object.keys(values).some((name) => isUpload(values[name]) && values[name] !== before?.[name]);
    if (fresh && html) this.reading.firstChild.open = true;
  }

  // A button for each output file of the case.
  offerFiles(names) {
    this.files.hidden = !names.length;
    if (same(names, [...this.files.children].map((one) => one.textContent))) return;
    const save = (name) => button(name, () => this.page.ask({ type: "download", what: "file", name }));
    this.files.replaceChildren(...names.map(save));
  }

  // What stops a result, with the buttons that answer it.
  trouble(state) {
    const { page } = this;
    if (state === "lost") {
      const kept = ownsAddress() ? [" Your inputs are kept. ", button("Reload", () => location.reload())] : [];
      return ["the server does not answer.", ...kept];
    }
    if (state !== "failed") return [];
    for (const name of page.failure.inputs) {
      const { spec } = this.controls[name];
      const typed = page.values[name];
      const meant = isNumeric(spec) && typeof typed === "string" ? readings(typed, spec) : [];
      if (meant.length < 2) continue;
      const answer = (value) => button(String(value), () => {
        this.controls[name].element.querySelector("input").focus();
        page.set(name, value);
      });
      const question = `“${spec.label}” = ${typed} can be read in two ways. Do you mean `;
      return [question, answer(meant[0]), " or ", answer(meant[1]), "?"];
    }
    return [page.failure.text];
  }

  // By a timer, since a CSS animation would have every chart painted anew at each move.
  showState(state) {
    const { dataset, classList } = this.element;
    if (state === dataset.state && this.page.shown === this.shown) return;
    this.shown = this.page.shown;
    if (state !== dataset.state) dataset.state = state;
    clearTimeout(this.greying);
    if (state === "working") this.greying = setTimeout(() => classList.add("greyed"), GREY_AFTER_MS);
    else classList.toggle("greyed", state !== "current");
  }

  show(state) {
    const { page, controls } = this;
    const { values, setup, errand } = page;
    for (const name in controls) {
      const [supplied, ticket, origin] = page.supplied[name] ?? [];
      const file = Object.values(values).includes(ticket) && fileName(ticket);
      controls[name].show(values[name], file ? supplied : undefined, file, page.typingIn === name, origin);
      const { element } = controls[name];
      const refused = state === "failed" && page.failure.inputs.includes(name);
      if (refused && !element.classList.contains("refused")) element.parentNode.open = true;
      element.classList.toggle("refused", refused);
    }
    this.showState(state);
    const work = (page.running && page.progress) || errand;
    const atRest = page.revised.length ? "Not the link's file" : "Up to date";
    setText(this.status, {
      current: errand ? `${ERRANDS[errand.type]} ${errand.step ?? ""}` : atRest,
      working: page.progress?.step || "Computing…",
      stale: "Out of date: press Run",
      failed: "No result",
      lost: "No answer",
    }[state]);
    // On a phone the results scroll away from the sliders, so the first of them stays in view.
    const gist = [".verdict .word", ".headline .name", ".headline .value"].map((part) => page.results.summary.querySelector(part)?.textContent);
    setText(this.gist, state === "current" && gist[1] ? `${gist[0] ? `${gist[0]} · ` : ""}${gist[1]}: ${gist[2]}` : "");
    this.bar.hidden = !work && !(setup.slow && page.running);
    if (work?.share) this.bar.value = work.share;
    else this.bar.removeAttribute("value");

    const lines = [["No result: ", ...this.trouble(state)], ["Not done: ", page.notice]].filter((line) => line[1]);
    const paragraphs = lines.map(([lead, ...rest]) => h("p", {}, h("b", {}, lead), ...rest));
    if (paragraphs.map((p) => p.textContent).join("") !== this.alert.textContent) this.alert.replaceChildren(...paragraphs);
    this.alert.hidden = !lines.length;
    if (page.note !== this.noted) this.note.replaceChildren(...((this.noted = page.note) ?? []));
    const revised = (name) =>
      `${fileName(values[name])} differs from the “${controls[name]?.spec.label}” that the link was made with, so the results may differ from the sender's.`;
    setText(this.caution, [...page.revised.map(revised), page.caution ?? ""].join(" ").trim());

    // A slider does not change how a file is read.
    const unmoved = (given) => Object.entries(given ?? {}).filter(([name]) => !controls[name]?.spec.stops.length).sort();
    this.reading.classList.toggle("outdated", !same(unmoved(page.read), unmoved(values)));
    this.runButton.hidden = !setup.slow;
    setText(this.runButton, page.running ? "Stop" : "Run");
    this.offerFiles(page.results.last?.files ?? []);
    for (const action of [...this.needResults, ...this.files.children]) action.disabled = state !== "current" || Boolean(errand);
    this.reportButton.disabled = state !== "current" && !errand;
    setText(this.reportButton, errand ? (errand.type === "report" ? "Stop the report" : "Stop this") : "Full report");
    setText(this.presets.options[0], Object.keys(values).length ? "Your own case" : "Defaults");
    this.presets.selectedIndex = 1 + setup.presets.findIndex(([, given]) => same(page.tidy(given), values));
    this.referenceBar.hidden = page.results.comparison.hidden = !page.reference;
    page.results.key.hidden = !page.reference?.pinned || same(page.reference.values, page.shown);
    this.takers.forEach((taker, i) => (taker.hidden = !page.takes?.[i]));
    this.carry.hidden = !ownsAddress() || !page.takes?.includes(true);
    this.checkButton.hidden = !page.unchecked;
    setText(this.referenceName, `Compared with ${page.reference?.name}`);
  }
}
