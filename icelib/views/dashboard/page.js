// A dashboard's page. Results count as current only while the values that they were computed for
// equal the values in the controls, so a lost or late answer can never make them look so.

const TYPING_PAUSE_MS = 700;
const PING_EVERY_MS = 3000;
const PINGS_UNTIL_LOST = 6;

class Page {
  constructor(model, el) {
    this.model = model;
    this.setup = model.get("setup");
    this.id = `icelib-${Math.random().toString(36).slice(2)}`;
    this.values = this.setup.defaults;
    // The values of the results, of the calculation under way and of the file's description.
    this.shown = this.running = this.read = null;
    this.failure = this.notice = this.reference = null;
    this.progress = {};
    this.unanswered = 0;
    this.inbox = Promise.resolve();
    el.append(this.build());
    this.listener = (message, buffers) => {
      this.unanswered = 0;
      this.inbox = this.inbox
        .then(() => this.receive(message, buffers))
        .catch((error) => (this.notice = `the page failed (${error.message})`))
        .then(() => this.refresh());
    };
    model.on("msg:custom", this.listener);
    this.watchdog = setInterval(() => this.ping(), PING_EVERY_MS);
    this.setAll(this.values);
  }

  build() {
    const { setup } = this;
    let groups;
    [this.controls, groups] = buildControls(this);
    this.results = new Results(this.model);
    const names = ["", ...setup.presets.map(([name]) => name)];
    this.presets = h("select", { "aria-label": "Preset" }, ...names.map((n) => h("option", {}, n)));
    this.presets.options[0].hidden = true;
    this.presets.onchange = () => this.setAll(setup.presets[this.presets.selectedIndex - 1][1]);
    this.runButton = button("Run", () => (this.running ? this.stop() : this.run()), { class: "run" });
    const reset = button("Reset all", () => this.setAll(setup.defaults));

    const save = (text, what) => button(text, () => this.ask({ type: "download", what }));
    const pin = button("Pin this case", () => this.ask({ type: "pin" }));
    const saves = [save("Case file", "case"), save("Results", "results"), save("Tables", "tables")];
    this.reportButton = button("Full report", () => {
      this.progress.report = { step: "" };
      this.ask({ type: "report" });
    });
    this.needResults = [pin, ...saves, this.reportButton];
    const load = filePicker("Load results.json…", { class: "load", accept: ".json" }, (file) =>
      this.upload(file, { type: "load" }),
    );
    this.referenceName = h("span");
    this.referenceBar = h("div", { class: "bar reference" }, this.referenceName,
      button("Back to its inputs", () => this.setAll(this.reference.values)),
      button("Stop comparing", () => this.compareWith(null)));
    this.results.comparison.before(this.referenceBar);

    this.status = h("span", { role: "status" });
    this.bar = h("progress");
    this.alert = h("div", { class: "failure", role: "alert" });
    this.reading = h("div", { class: "reading" });
    this.columns = h("datalist", { id: `${this.id}-columns` });
    this.controls.column?.element.querySelector("input").setAttribute("list", this.columns.id);
    this.element = h("div", { class: "icelib dashboard" },
      h("header", {}, h("h1", {}, setup.title), h("p", {}, setup.question)),
      h("aside", {}, h("div", { class: "bar" }, h("b", {}, "Case"), reset), this.presets, ...groups),
      h("main", {},
        h("div", { class: "top" },
          h("div", { class: "bar" }, this.runButton, h("div", { class: "state" }, this.bar, this.status),
            pin, ...load, h("span", { class: "quiet" }, "Download"), ...saves, this.reportButton),
          this.alert),
        this.reading, this.columns, this.results.element,
        h("p", { class: "quiet" }, `Source: ${setup.source}`)));
    return this.element;
  }

  set(name, value, { typing = false } = {}) {
    this.values = { ...this.values, [name]: value };
    this.notice = null;
    this.controls[name].show(value, typing);
    clearTimeout(this.typing);
    this.typing = typing && setTimeout(() => this.doneTyping(), TYPING_PAUSE_MS);
    this.refresh();
  }

  doneTyping() {
    clearTimeout(this.typing);
    this.typing = false;
    this.refresh();
  }

  // A whole case is a choice made, so it runs even where single changes wait for Run.
  setAll(values) {
    this.values = Object.fromEntries(Object.keys(this.controls).map((name) => [name, values[name]]));
    for (const name in this.controls) this.controls[name].show(values[name]);
    this.run();
  }

  ask(message) {
    this.notice = null;
    this.unanswered ||= 1;
    this.model.send({ ...message, values: this.values });
    this.refresh();
  }

  run() {
    this.running = this.values;
    this.failure = this.progress.compute = null;
    this.ask({ type: "compute" });
  }

  stop() {
    this.model.send({ type: "stop" });
  }

  async upload(file, purpose) {
    const most = this.setup.most_upload_bytes;
    try {
      if (file.size > most) throw new Error(`it is over ${most / 2 ** 20} MB`);
      this.uploading = true;
      this.refresh();
      const content = await file.arrayBuffer();
      this.model.send({ type: "upload", name: file.name, ...purpose }, undefined, [content]);
    } catch (error) {
      this.uploading = false;
      this.notice = `${file.name} was not sent: ${error.message}`;
    }
    this.refresh();
  }

  compareWith(reference, markup) {
    this.reference = reference;
    this.results.pin(reference?.pinned, markup);
    if (!reference) this.ask({ type: "unpin" });
  }

  async receive(message, buffers) {
    const { type, request, values } = message;
    if (["uploaded", "loaded"].includes(type) || ["upload", "load"].includes(request)) {
      this.uploading = false;
    }
    if (type === "progress") {
      this.progress[request] = message;
      return;
    }
    if (request === "report") this.progress.report = null;
    // An idle kernel with the answer still owed means that a broken connection has lost it.
    if ((type === "result" || request === "compute" || message.idle) && same(values, this.running)) {
      this.running = this.progress.compute = null;
    }
    if (type === "result") {
      // The kernel may as well start on newer values while these are drawn.
      if (!same(values, this.values)) this.refresh();
      this.shown = null;
      this.drawing = true;
      await this.results.show(message).finally(() => (this.drawing = false));
      this.shown = values;
      for (const fading of this.results.element.getAnimations()) fading.currentTime = 0;
    } else if (type === "reading") {
      fill(this.reading, message.html);
      this.columns.replaceChildren(...message.columns.map((value) => h("option", { value })));
      // A new file is unfolded, so that it is seen before its results are trusted.
      if (values.file && values.file !== this.read?.file) this.reading.firstChild.open = true;
      this.read = values;
    } else if (type === "failed") {
      if (request === "compute") this.failure = message;
      else this.notice = message.text;
    } else if (type === "uploaded") {
      const theirs = this.reference?.values;
      if (theirs?.[message.input]?.startsWith("wanted/")) {
        this.reference.values = { ...theirs, [message.input]: message.ticket };
      }
      this.set(message.input, message.ticket);
    } else if (type === "pinned") {
      this.compareWith({ values, name: "the pinned case", pinned: true }, message.html);
    } else if (type === "loaded") {
      this.compareWith({ values, name: message.name });
      this.setAll(values);
    } else if (type === "file") {
      const href = URL.createObjectURL(new Blob(buffers));
      h("a", { href, download: message.name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60000);
    }
  }

  ping() {
    if (!(this.unanswered || this.running || this.uploading || this.progress.report)) return;
    this.unanswered += 1;
    this.refresh();
    this.model.send({ type: "ping", values: this.running });
  }

  get state() {
    if (this.unanswered >= PINGS_UNTIL_LOST) return "lost";
    if (this.uploading) return "working";
    if (same(this.failure?.values, this.values)) return "failed";
    if (same(this.shown, this.values)) return "current";
    const waits = this.setup.slow && !same(this.running, this.values) && !this.drawing;
    return waits ? "stale" : "working";
  }

  refresh() {
    const { state, values } = this;
    // One request at a time, so that a dragged slider builds no queue; but a long one gives way.
    const free = !this.running || (this.progress.compute && !same(this.running, values));
    const due = state === "working" && !this.typing && !this.uploading && !this.drawing;
    if (due && free && !this.setup.slow) return this.run();

    this.element.dataset.state = state;
    const work = (this.running && this.progress.compute) || this.progress.report;
    const doing = work && work === this.progress.report ? "Writing the report… " : "";
    this.status.textContent = {
      current: doing ? doing + work.step : "Up to date",
      working: work?.step || "Computing…",
      stale: "Out of date: press Run",
      failed: "No result",
      lost: "No answer",
    }[state];
    this.bar.hidden = !work && !(this.setup.slow && this.running);
    if (work?.share) this.bar.value = work.share;
    else this.bar.removeAttribute("value");
    const lost = "the server does not answer. If this lasts, reload the page.";
    const trouble = { lost, failed: this.failure?.text }[state];
    const line = (lead, text) => (text ? h("p", {}, h("b", {}, lead), text).outerHTML : "");
    fill(this.alert, line("No result: ", trouble) + line("Not done: ", this.notice));
    this.alert.hidden = !trouble && !this.notice;
    for (const [name, { element }] of Object.entries(this.controls)) {
      element.classList.toggle("refused", state === "failed" && this.failure.inputs.includes(name));
    }
    this.reading.classList.toggle("outdated", !same(this.read, values));
    this.runButton.hidden = !this.setup.slow;
    this.runButton.textContent = this.running ? "Stop" : "Run";
    for (const action of this.needResults) action.disabled = state !== "current";
    this.reportButton.disabled ||= Boolean(this.progress.report);
    this.presets.options[0].text = same(values, this.setup.defaults) ? "Defaults" : "Your own case";
    this.presets.selectedIndex = 1 + this.setup.presets.findIndex(([, v]) => same(v, values));
    this.referenceBar.hidden = this.results.comparison.hidden = !this.reference;
    this.referenceName.textContent = `Compared with ${this.reference?.name}`;
  }

  close() {
    clearInterval(this.watchdog);
    this.model.off("msg:custom", this.listener);
    this.results.close();
  }
}

export default {
  render({ model, el }) {
    const page = new Page(model, el);
    return () => page.close();
  },
};
