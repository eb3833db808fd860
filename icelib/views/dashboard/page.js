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
    // `values` holds only what was given. Files supply some of the rest, and defaults the others.
    this.values = this.supplied = this.linked = {};
    // The values of the results, of the calculation under way and of the file's description.
    this.shown = this.running = this.read = null;
    this.failure = this.notice = this.reference = this.progress = this.errand = null;
    this.fromPreset = [];
    this.unanswered = this.uploading = 0;
    this.shelf = new Shelf();
    this.inKernel = [];
    this.sent = [];
    this.inbox = Promise.resolve();
    this.results = new Results(model, () => this.ask({ type: "unfold" }));
    this.layout = new Layout(this);
    el.append(this.layout.element);
    this.listener = (message, buffers) => {
      this.unanswered = 0;
      this.inbox = this.inbox
        .then(() => this.receive(message, buffers))
        .catch((error) => (this.notice = `the page failed (${error.message})`))
        .then(() => this.refresh());
    };
    model.on("msg:custom", this.listener);
    this.watchdog = setInterval(() => this.ping(), PING_EVERY_MS);
    if (ownsAddress()) this.resume();
    else this.setAll({});
  }

  // Take up the case in the address, and what this tab had before a reload.
  async resume() {
    const { name } = this.setup;
    const follow = ({ tickets, linked, caution } = history.state ?? {}) => {
      this.address = null;
      this.setAll(fromAddress(location.hash, this.setup, tickets), linked ?? linkedDigests(location.hash, tickets));
      this.caution = caution;
    };
    this.uploading += 1;
    follow(inTab.get(`${name} handed`) ?? undefined);
    inTab.set(`${name} handed`, null);
    addEventListener("popstate", () => follow());
    const reference = (this.reference = inTab.get(`${name} reference`));
    if (reference?.pinned) {
      await this.sendAgain(reference.values);
      this.send({ type: "pin", values: reference.values, again: true });
    } else if (reference) {
      const content = new TextEncoder().encode(reference.text).buffer;
      this.send({ type: "load", name: reference.name, again: true }, [content]);
    }
    this.uploading -= 1;
    this.run();
    this.shelf.tidy();
  }

  // Each change is a step that Back undoes. A slider's drag is one step, and so is a typed value.
  writeAddress() {
    const tickets = Object.fromEntries(Object.entries(this.values).filter(([, value]) => isUpload(value)));
    const address = [toAddress(this.values, this.setup, this.linked), tickets];
    if (!ownsAddress() || same(address, this.address)) return;
    const amend = !this.address || (this.step && this.step === this.writtenStep);
    try {
      const url = location.pathname + (address[0] && `#${address[0]}`);
      history[amend ? "replaceState" : "pushState"]({ tickets, linked: this.linked }, "", url);
      Object.assign(this, { address, writtenStep: this.step });
    } catch {
      // Safari limits how often this may be done. The next refresh tries again.
    }
  }

  endStep() {
    this.writeAddress();
    this.step = this.writtenStep = null;
  }

  async copyLink() {
    const link = `${location.origin}${location.pathname}#${toAddress(this.values, this.setup, this.linked)}`;
    const tickets = Object.values(this.values).filter(isUpload);
    this.note = [(await copyText(link)) ? "The link is copied." : `Copy this link: ${link}`];
    // A file that another dashboard has handed on is on no disk yet.
    const files = (await Promise.all(tickets.map((ticket) => this.shelf.get(ticket)))).filter(Boolean);
    const saves = files.flatMap(({ names, blobs }) => names.map((name, i) => button(name, () => saveAs(name, blobs[i]))));
    if (saves.length) this.note.push(" A link carries no file. Save these, and send them with it: ", ...saves);
    this.refresh();
  }

  // The inputs whose upload is not the one that the link was made with.
  get revised() {
    const differs = (name) => isUpload(this.values[name]) && digestOf(this.values[name]) !== this.linked[name];
    return Object.keys(this.linked).filter(differs);
  }

  // The inputs that belong to the content of one file, as the name of a column does.
  describing(file) {
    return this.setup.controls.filter((spec) => spec.describes === file).map((spec) => spec.name);
  }

  // A default that is given matters only where it would win over a file's value.
  tidy(values) {
    const { suppliers, defaults } = this.setup;
    const filled = suppliers.some((name) => values[name]);
    const matters = ([name, value]) =>
      value !== undefined && ((filled && !suppliers.includes(name)) || !same(value, defaults[name]));
    return Object.fromEntries(Object.entries(values).filter(matters));
  }

  // The value undefined gives an input back to its file or its default.
  set(name, value, { typing = false, sliding = false } = {}) {
    const { controls } = this.layout;
    const unknown = Object.keys(this.values).filter((key) => !(key in controls));
    if (value === undefined) this.linked = without(this.linked, [name]);
    // What was said of one file does not hold for the next, unless a link or a loaded case waits for that.
    const awaited = name in this.linked || (this.reference?.text && this.reference.values[name]);
    const replaced = isUpload(this.values[name]) && value !== this.values[name] && !awaited;
    const stale = replaced ? this.describing(name).filter((key) => key in this.values) : [];
    this.values = this.tidy({ ...without(this.values, [...unknown, ...stale]), [name]: value });
    this.fromPreset = this.fromPreset.filter((other) => other !== name);
    this.notice = this.caution = null;
    const labels = stale.map((key) => `“${controls[key].spec.label}”`).join(", ");
    this.note = stale.length ? [`These inputs were for the earlier file, and are reset: ${labels}.`] : null;
    this.step = typing || sliding ? name : null;
    this.typingIn = typing ? name : null;
    clearTimeout(this.typing);
    this.typing = typing && setTimeout(() => this.doneTyping(), TYPING_PAUSE_MS);
    this.refresh();
  }

  // Once a box is left, it shows its value as it was read.
  doneTyping(left) {
    clearTimeout(this.typing);
    this.typing = false;
    if (left) this.typingIn = null;
    this.refresh();
    if (left) this.endStep();
  }

  // A whole case is a choice made, so it runs even where single changes wait for Run.
  setAll(values, linked = {}) {
    Object.assign(this, { values: this.tidy(values), linked, fromPreset: [] });
    this.typingIn = this.note = this.caution = this.step = null;
    this.run();
  }

  // The visitor's files stay, with what describes them, unless the preset has its own.
  withUploads(preset) {
    const files = Object.keys(this.values).filter((name) => isUpload(this.values[name]) && !(name in preset));
    const ofPresets = this.setup.presets.flatMap(([, given]) => Object.keys(given));
    const own = [...files, ...files.flatMap((file) => this.describing(file)).filter((name) => !ofPresets.includes(name))];
    return { ...Object.fromEntries(own.map((name) => [name, this.values[name]])), ...preset };
  }

  choosePreset(preset) {
    const values = this.withUploads(preset);
    this.setAll(values, this.linked);
    this.fromPreset = Object.keys(preset);
    const kept = Object.values(values).filter(isUpload).map(fileName);
    if (kept.length) this.note = [`The preset is applied to your ${kept.join(" and ")}. Reset all removes every upload.`];
    this.refresh();
  }

  send(message, buffers) {
    try {
      this.model.send(message, undefined, buffers);
    } catch {
      this.unanswered = PINGS_UNTIL_LOST; // the kernel has ended
    }
  }

  ask(message) {
    const { serial, unfolded } = this.results;
    this.notice = null;
    this.unanswered ||= 1;
    this.send({ ...message, values: this.values, have: serial, unfolded });
    this.refresh();
  }

  async run() {
    if (Object.values(this.values).some((value) => this.lacks(value))) await this.sendAgain(this.values);
    if (this.uploading) return this.refresh();
    this.running = this.values;
    this.failure = this.progress = null;
    this.askSupplied();
    this.ask({ type: "compute" });
  }

  // A page that waits for Run still shows at once what its files give.
  askSupplied() {
    const { values, setup } = this;
    if (!setup.slow || !setup.suppliers.some((name) => values[name]) || same(values, this.suppliedFor)) return;
    this.suppliedFor = values;
    this.send({ type: "supply", values });
  }

  stop() {
    this.send({ type: "stop" });
  }

  // Slow work beside the results. `taker` is the study to open with them.
  start(type, taker) {
    this.errand = { type, values: this.values };
    this.ask({ type, taker });
  }

  cancel() {
    this.errand = null;
    this.send({ type: "cancel" });
    this.refresh();
  }

  async upload(files, purpose) {
    const most = this.setup.most_upload_bytes;
    const names = files.map((file) => file.name);
    this.uploading += 1;
    try {
      if (files.reduce((sum, file) => sum + file.size, 0) > most) throw new Error(`it is over ${most / 2 ** 20} MB`);
      this.refresh();
      const contents = await Promise.all(files.map((file) => file.arrayBuffer()));
      this.sent.push({ names, contents });
      this.send({ type: "upload", name: names[0], names, ...purpose }, contents);
    } catch (error) {
      this.uploading -= 1;
      this.notice = `${names.length > 1 ? "the upload" : names[0]} was not sent: ${error.message}`;
      if (purpose.type === "load" && this.reference?.text) this.compareWith(null, this.notice);
    }
    this.refresh();
  }

  // The kernel keeps ten files, so it surely has the last few that it was given.
  lacks(ticket) {
    return isUpload(ticket) && !this.inKernel.slice(-8).includes(ticket);
  }

  async sendAgain(values) {
    this.uploading += 1;
    this.refresh();
    for (const ticket of Object.values(values).filter((value) => this.lacks(value))) {
      this.inKernel.push(ticket);
      const { names, blobs } = (await this.shelf.get(ticket)) ?? {};
      const contents = names && (await Promise.all(blobs.map((blob) => blob.arrayBuffer())).catch(() => null));
      if (contents) this.send({ type: "upload", names, again: ticket }, contents);
    }
    this.uploading -= 1;
  }

  compareWith(reference, notice = null) {
    this.reference = reference;
    inTab.set(`${this.setup.name} reference`, reference);
    if (!reference) this.ask({ type: "unpin" });
    this.notice = notice;
  }

  async receive(message, buffers) {
    const { type, request, values } = message;
    const arrived = ["uploaded", "loaded"].includes(type) || ["upload", "load"].includes(request);
    const sent = arrived && this.sent.shift();
    if (sent) this.uploading -= 1;
    const errand = this.errand?.type === (type === "checked" ? "check" : request) && this.errand;
    if (type === "progress") {
      if (request === "compute" || request === "pin") this.progress = message;
      else if (errand) Object.assign(errand, { share: message.share, step: message.step });
      return;
    }
    // An errand is stopped only by this page, which may have started another since.
    if (errand && type !== "stopped") this.errand = null;
    // An idle kernel with the answer still owed means that a broken connection has lost it.
    if ((type === "result" || request === "compute" || message.idle) && same(values, this.running)) {
      this.running = this.progress = null;
    }
    if (message.supplied) this.supplied = message.supplied;
    if (type === "pinned") this.compareWith({ values, name: "the pinned case", pinned: true });
    if (type === "stopped" && request === "pin") this.compareWith(null, "you stopped the pinned case while it was computed again.");
    if (message.serial) await this.draw(message);
    else if (type === "reading") {
      this.layout.showReading(message, this.read);
      this.read = values;
    } else if (type === "failed") {
      if (request === "compute") this.failure = message;
      else this.notice = message.text;
      // The verdict on an earlier file must not stand beside the refusal of this one.
      if (request === "pin" || (request === "load" && !this.reference?.pinned)) this.compareWith(null, this.notice);
    } else if (type === "uploaded" && sent) this.takeUpload(message, sent);
    else if (type === "loaded" && sent) {
      const text = new TextDecoder().decode(sent.contents[0]);
      if (message.results) this.compareWith({ values: this.tidy(values), name: message.name, text });
      else if (this.reference?.text) this.compareWith(null);
      this.shown = null;
      this.setAll(values);
    } else if (["file", "handed"].includes(type) && (errand || request === "download")) await this.deliver(message, buffers, errand);
  }

  async draw(message) {
    if (!this.results.fits(message)) return this.ask({ type: "unfold" });
    // The kernel may as well start on newer values while these are drawn.
    if (!same(message.values, this.values)) this.refresh();
    this.shown = null;
    this.drawing = true;
    await this.results.show(message).finally(() => (this.drawing = false));
    Object.assign(this, { shown: message.values, unchecked: message.unchecked, takes: message.takes });
  }

  takeUpload({ input, ticket, supplies }, { names, contents }) {
    this.inKernel.push(ticket);
    this.shelf.put(ticket, names, contents);
    const theirs = this.reference?.values;
    if (theirs?.[input]?.startsWith("wanted/")) this.compareWith({ ...this.reference, values: { ...theirs, [input]: ticket } });
    // The visitor's own file wins over a preset's ship, and over what a preset says of its own file.
    const displaced = [...supplies, ...this.describing(input)];
    this.values = without(this.values, this.fromPreset.filter((name) => displaced.includes(name)));
    this.set(input, ticket);
    if (this.linked[input] === digestOf(ticket)) this.linked = without(this.linked, [input]);
  }

  // Open another dashboard with the case and the files that the kernel has put together.
  async handOver({ study, inputs, tickets, note }, contents) {
    for (const [i, ticket] of Object.values(tickets).entries()) await this.shelf.put(ticket, [fileName(ticket)], [contents[i]]);
    inTab.set(`${study} handed`, { tickets, caution: note });
    location.assign(`${study}.ipynb#${toAddress({ ...inputs, ...tickets }, this.setup)}`);
  }

  // Slow work can end after an input has changed.
  deliver(message, buffers, errand) {
    const outdated = errand && !same(errand.values, this.values);
    if (message.type === "handed") {
      if (!outdated) return this.handOver(message, buffers);
      this.notice = "an input changed while the result was being handed on. Press the button again.";
    } else if (outdated) {
      const name = message.name.replace(/(?=\.\w+$)/, "_earlier_inputs");
      saveAs(name, new Blob(buffers));
      this.caution = `${name} is for the inputs as they were when you asked for it, not for those on this page now.`;
    } else saveAs(message.name, new Blob(buffers));
  }

  ping() {
    if (!(this.unanswered || this.running || this.uploading || this.errand)) return;
    this.unanswered += 1;
    this.refresh();
    this.send({ type: "ping", values: this.running });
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
    const free = !this.running || (this.progress && !same(this.running, values));
    const due = state === "working" && !this.typing && !this.uploading && !this.drawing;
    if (due && free && !this.setup.slow) return this.run();
    if (state === "stale" && !this.typing) this.askSupplied();
    this.layout.show(state);
    // The browser's work on an address would slow a slider, so it waits for a pause or a release.
    clearTimeout(this.addressing);
    if (this.step) this.addressing = setTimeout(() => this.writeAddress(), TYPING_PAUSE_MS);
    else this.writeAddress();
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
