// Draws Vega-Lite specifications. While only the data change, they are swapped in place.

// Vega is loaded once a page: from the dashboard server if there is one, or else from the kernel.
function loadVega(model) {
  window.icelibVega ??= new Promise((resolve, reject) => {
    // A kernel that has gone never answers, so the next chart must be free to ask its own.
    const timer = setTimeout(() => delete window.icelibVega, 5000);
    model.on("msg:custom", (message) => {
      if (message.type !== "vega") return;
      clearTimeout(timer);
      const script = new Blob([message.script], { type: "text/javascript" });
      import(URL.createObjectURL(script)).then(resolve, reject);
    });
    model.send({ type: "vega" });
  });
  return window.icelibVega;
}

// The texts among a table's values, in the order in which they first appear.
const categories = (json) => [...new Set(json.match(/:"[^"]*"/g))].join();

class LiveChart {
  // SVG is the sharper, canvas the quicker for many marks.
  static MOST_SVG_ROWS = 2500;

  constructor(model, element) {
    Object.assign(this, { model, element, queue: Promise.resolve() });
  }

  // Resolves once the chart, or a later one, is on the page.
  show(chart) {
    this.wanted = chart;
    this.queue = this.queue.then(async () => {
      if (chart !== this.wanted) return;
      try {
        await this.draw(chart);
      } catch (error) {
        this.close();
        this.element.textContent = `This chart could not be drawn: ${error.message}`;
      }
    });
    return this.queue;
  }

  async draw({ spec, data, svg }) {
    if (svg === this.key && svg) return;
    this.element.classList.toggle("wide", svg?.match(/<svg[^>]* width="([\d.]+)/)?.[1] > 700);
    if (svg !== undefined) {
      this.close();
      this.element.innerHTML = this.key = svg;
      return;
    }
    await loadVega(this.model);
    const rows = Object.values(data).reduce((sum, text) => sum + text.split("},").length, 0);
    const renderer = rows > LiveChart.MOST_SVG_ROWS ? "canvas" : "svg";
    const width = Math.min(this.element.clientWidth || 640, 760);
    const key = [renderer, width, spec].join();
    if (key === this.key) {
      const changed = Object.keys(data).filter((name) => data[name] !== this.data[name]);
      const { view } = this.drawn;
      // Vega would put a new category last, and so shuffle the colours, unless it forgets the old.
      if (changed.some((name) => categories(data[name]) !== categories(this.data[name]))) {
        changed.splice(0, Infinity, ...Object.keys(data));
        for (const name of changed) view.data(name, []);
        await view.runAsync();
      }
      for (const name of changed) view.data(name, JSON.parse(data[name]));
      if (changed.length) await view.resize().runAsync();
    } else {
      const whole = { datasets: {}, ...JSON.parse(spec) };
      for (const name in data) whole.datasets[name] = JSON.parse(data[name]);
      // A chart that sets both its sides may be drawn to scale, and keeps them.
      if ((whole.mark || whole.layer) && !(whole.width && whole.height)) {
        Object.assign(whole, { width, autosize: { type: "fit-x", contains: "padding" } });
      }
      // A label on each mark costs much of a redraw, so the chart has one as a whole.
      whole.config = { ...whole.config, aria: false };
      const holder = document.createElement("div");
      const drawn = await window.vegaEmbed(holder, whole, { actions: false, renderer });
      this.close();
      holder.role = "img";
      holder.ariaLabel = `Chart: ${[...holder.querySelectorAll(".role-title text, .role-axis-title text")].map((text) => text.textContent).join("; ")}`;
      // A chart of a set size shrinks to fit, as far as it stays legible, and then scrolls.
      const picture = holder.querySelector("svg");
      if (picture && !whole.autosize) {
        holder.style.display = "block";
        picture.style.cssText += `max-width: 100%; min-width: ${0.8 * picture.getAttribute("width")}px; height: auto`;
      }
      this.element.replaceChildren(holder);
      Object.assign(this, { drawn, key });
    }
    this.data = data;
  }

  close() {
    this.drawn?.finalize();
    this.drawn = this.key = undefined;
  }
}
