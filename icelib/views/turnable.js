// Runs as a handler on the <svg>, where a <script> would not run (widgets) or run too early (Lab).
// The projection is that of _project in turnable.py, which draws the first, still view.
if (this.turn) return;
const home = JSON.parse(this.dataset.view);
let [azimuth, elevation] = home;
let last = null;
const shapes = [...this.querySelectorAll("[data-at]")].map((node) => ({
  node,
  corners: node.dataset.at.split(" ").map((corner) => corner.split(",").map(Number)),
}));
const faces = this.querySelector(".faces");
const project = ([x, y, z]) => {
  const away = y * Math.cos(azimuth) - x * Math.sin(azimuth);
  return [
    x * Math.cos(azimuth) + y * Math.sin(azimuth),
    -z * Math.cos(elevation) - away * Math.sin(elevation),
    away * Math.cos(elevation) - z * Math.sin(elevation),
  ];
};
this.turn = (across, up) => {
  azimuth += across;
  elevation = Math.max(-Math.PI / 2, Math.min(Math.PI / 2, elevation + up));
  for (const shape of shapes) {
    const seen = shape.corners.map(project);
    shape.depth = seen.reduce((sum, corner) => sum + corner[2], 0);
    if (seen.length > 1) {
      const pairs = seen.map(([x, y]) => `${x.toFixed(1)},${y.toFixed(1)}`);
      shape.node.setAttribute("points", pairs.join(" "));
    } else {
      shape.node.setAttribute("x", seen[0][0].toFixed(1));
      shape.node.setAttribute("y", seen[0][1].toFixed(1));
    }
  }
  const sorted = shapes.filter((shape) => shape.node.parentNode === faces);
  faces.append(...sorted.sort((a, b) => b.depth - a.depth).map((shape) => shape.node));
};
const reset = () => this.turn(home[0] - azimuth, home[1] - elevation);
this.onpointerdown = (down) => {
  last = down;
  this.setPointerCapture(down.pointerId);
};
this.onpointerup = this.onpointercancel = () => (last = null);
this.onpointermove = (move) => {
  if (!last) return;
  this.turn((last.clientX - move.clientX) / 120, (move.clientY - last.clientY) / 120);
  last = move;
};
this.ondblclick = reset;
this.onkeydown = (press) => {
  const steps = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };
  if (press.key === "Home") reset();
  else if (press.key in steps) this.turn(...steps[press.key].map((step) => step / 10));
  else return;
  press.preventDefault();
  press.stopPropagation();
};
