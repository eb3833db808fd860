// The results on the page. Their markup comes from the kernel, which has escaped all text.

// Replaces markup only if it has changed, and leaves open what the reader had unfolded.
function fill(element, markup) {
  if (element.markup === markup) return;
  const open = [...element.querySelectorAll("details")].map((part) => part.open);
  element.innerHTML = element.markup = markup;
  element.querySelectorAll("details").forEach((part, i) => (part.open = open[i] ?? part.open));
}

// A row of charts. One that is folded away is drawn when it is opened.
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
  constructor(model) {
    for (const name of ["summary", "comparison", "extra", "tables"]) {
      this[name] = h("div", { class: name });
    }
    this.charts = new ChartRow(model);
    this.pinnedCharts = new ChartRow(model);
    const title = h("summary", {}, "Charts of the pinned case");
    this.pinned = h("details", { hidden: "" }, title, this.pinnedCharts.element);
    this.pinned.ontoggle = () => this.pinnedCharts.show(this.pinnedCharts.packed);
    const { summary, comparison, extra, charts, pinned, tables } = this;
    charts.element.append(extra);
    const parts = [summary, comparison, charts.element, pinned, tables];
    this.element = h("div", { class: "results" }, ...parts);
  }

  async show(result) {
    fill(this.summary, result.summary);
    fill(this.comparison, result.comparison);
    fill(this.extra, result.extra);
    const folded = ([name, markup]) =>
      `<details>${h("summary", {}, `Table: ${name}`).outerHTML}${markup}</details>`;
    fill(this.tables, result.tables.map(folded).join(""));
    await this.charts.show(result.charts);
  }

  // Keeps the charts that are on the page for comparison, or with false drops them.
  pin(keep, comparison = "") {
    this.pinned.hidden = !keep;
    this.pinnedCharts.show(keep ? this.charts.packed : []);
    fill(this.comparison, comparison);
  }

  close() {
    for (const row of [this.charts, this.pinnedCharts]) {
      row.observer.disconnect();
      row.show([]);
    }
  }
}
