// Charts, each with its numbers in a table for those who cannot see it.

import { el, table } from "./dom.js";

const { Chart } = window;
export const TEAL = "#0f6466";
export const ORANGE = "#c2570c";
export const GREY = "#75848a";

Chart.defaults.animation = false;
Chart.defaults.color = "#56656c";
Chart.defaults.font.family = getComputedStyle(document.body).fontFamily;

// A chart holds listeners, so it lives only while its element is on the page.
customElements.define(
  "chart-box",
  class extends HTMLElement {
    connectedCallback() {
      this.chart = new Chart(this.firstChild, this.config);
    }
    disconnectedCallback() {
      this.chart.destroy();
    }
  },
);

/** Points are [x, y]. `stepped` is "before" if a value holds from its x on, "after" if up to it. */
export function line(label, points, colour = TEAL, more = {}) {
  const data = points.map(([x, y]) => ({ x, y }));
  const colours = { borderColor: colour, backgroundColor: colour };
  const pointStyle = more.pointRadius ? "circle" : "line";
  const style = { showLine: true, borderWidth: 2, pointRadius: 0, pointStyle };
  return { label, data, ...colours, ...style, ...more };
}

export function dots(label, points, colour = ORANGE, pointRadius = 5) {
  return line(label, points, colour, { showLine: false, borderWidth: 0, pointRadius });
}

export function band(label, lows, highs, more = {}) {
  const edge = { borderWidth: 0, pointStyle: "rect", ...more };
  const shade = `${TEAL}29`;
  return [line(label, highs, shade, { ...edge, fill: "+1" }), line("", lows, shade, edge)];
}

/** `x` and `y` each have a `format`, and may have a `title` and any option of a Chart.js scale. */
export function chart({ title, summary, x, y, datasets, headings, rows }) {
  const filter = (item) => item.text;
  const label = ({ dataset, parsed }) =>
    `${dataset.label} ${x.format(parsed.x)}: ${y.format(parsed.y)}`;
  const options = {
    maintainAspectRatio: false,
    interaction: { mode: "nearest", intersect: false },
    scales: { x: axis(x), y: axis(y) },
    plugins: {
      legend: { position: "bottom", labels: { usePointStyle: true, boxHeight: 9, filter } },
      tooltip: { callbacks: { label } },
    },
  };
  const config = { type: "scatter", data: { datasets: datasets.flat().filter(Boolean) }, options };
  return el(
    "figure",
    {},
    el("figcaption", {}, title),
    el("chart-box", { config }, el("canvas", { role: "img", ariaLabel: `${title}. ${summary}` })),
    el("details", {}, el("summary", {}, "Show the numbers"), table(title, headings, rows, "")),
  );
}

function axis({ format, title, ticks, ...more }) {
  return {
    title: { display: Boolean(title), text: title },
    ticks: { callback: (value) => format(value), maxTicksLimit: 7, maxRotation: 0, ...ticks },
    grid: { color: "#edf0f0" },
    ...more,
  };
}
