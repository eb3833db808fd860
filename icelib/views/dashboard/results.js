// The results on the page. Their markup comes from the kernel, which has escaped all text.

// Replaces markup only if it has changed, and leaves open what the reader had unfolded.
function fill(element, markup) {
  if (element.markup === markup) return;
  const open = [...element.querySelectorAll("details")].map((part) => part.open);
  element.innerHTML = element.markup = markup;
  element.querySelectorAll("details").forEach((part, i) => (part.open = open[i] ?? part.open));
}

// A whole answer from one that has null for each text that has not changed.
function restored(news, before) {
  if (news === null) return before;
  if (typeof news !== "object") return news;
  const parts = Object.entries(news).map(([key, part]) => [key, restored(part, before?.[key])]);
  return Array.isArray(news) ? parts.map(([, part]) => part) : Object.fromEntries(parts);
}

// A row of charts and drawings. One that is folded away is drawn when it is opened.
class ChartRow {
  constructor(model) {
    Object.assign(this, { model, element: h("div", { class: "charts" }), charts: [], packed: [] });
    let timer;
    this.observer = new ResizeObserver(() => {
      clearTimeout(timer);
      timer = setTimeout(() => this.show(this.packed), 100);
    });
    this.observer.observe(this.element);
  }

  show(packed) {
    this.packed = packed;
    for (const chart of this.charts.splice(packed.length)) {
      chart.close();
      chart.element.remove();
    }
    while (this.charts.length < packed.length) {
      this.charts.push(new LiveChart(this.model, this.element.appendChild(h("div"))));
    }
    if (this.element.closest("details")?.open === false) return;
    return Promise.all(this.charts.map((chart, i) => chart.show(packed[i])));
  }
}

class Results {
  // The kernel writes out only the tables that are unfolded, so `onunfold` must ask for them.
  constructor(model, onunfold) {
    for (const name of ["summary", "comparison", "extra", "tables"]) {
      this[name] = h("div", { class: name });
    }
    this.onunfold = onunfold;
    this.charts = new ChartRow(model);
    this.pinnedCharts = new ChartRow(model);
    const title = h("summary", {}, "Figures of the pinned case that cannot share a chart");
    this.pinned = h("details", { hidden: "" }, title, this.pinnedCharts.element);
    this.pinned.ontoggle = () => this.pinnedCharts.show(this.pinnedCharts.packed);
    this.key = h("p", { class: "quiet key", hidden: "" }, "The pinned case is drawn faint and dotted.");
    const { summary, comparison, key, extra, charts, pinned, tables } = this;
    charts.element.append(extra);
    this.element = h("div", { class: "results" }, summary, comparison, key, charts.element, pinned, tables);
  }

  get unfolded() {
    return [...this.tables.children].filter((part) => part.open).map((part) => part.dataset.title);
  }

  // Whether a message can be shown: it may build on one that this page never got.
  fits({ base }) {
    return !base || base === this.serial;
  }

  async show(message) {
    const { summary, comparison, extra, charts, apart, tables, files } = message;
    const result = restored({ summary, comparison, extra, charts, apart, tables, files }, this.last);
    Object.assign(this, { last: result, serial: message.serial });
    // The charts come first, since they measure the page, which is quick only before it changes.
    await Promise.all([this.charts.show(result.charts), this.pinnedCharts.show(result.apart)]);
    for (const name of ["summary", "comparison", "extra"]) fill(this[name], result[name]);
    this.element.classList.toggle("checking", Boolean(this.comparison.querySelector(".verdict")));
    this.pinned.hidden = !result.apart.length;
    this.showTables(result.tables);
  }

  showTables(tables) {
    const old = [...this.tables.children];
    if (!same(old.map((part) => part.dataset.title), tables.map(([title]) => title))) {
      const folded = ([title]) =>
        old.find((part) => part.dataset.title === title) ??
        h("details", { "data-title": title, ontoggle: ({ target }) => target.open && this.onunfold() },
          h("summary", {}, `Table: ${title}`), h("div"));
      this.tables.replaceChildren(...tables.map(folded));
    }
    tables.forEach(([, markup], i) => fill(this.tables.children[i].lastChild, markup));
  }

  close() {
    for (const row of [this.charts, this.pinnedCharts]) {
      row.observer.disconnect();
      row.show([]);
    }
  }
}
