// Four ways of pricing, on the same simulated seasons.

import { aside, el, note, table } from "../ui/dom.js";
import { chart, GREY, line, ORANGE, TEAL } from "../ui/chart.js";
import { brief, count, day, money, percent, price, units } from "../ui/format.js";
import { warnings } from "../ui/notices.js";
import { timeAt } from "./calendar.js";
import { SEASONS, simulate, STRATEGIES } from "./simulation.js";

const STYLES = [
  [TEAL, { borderWidth: 3 }],
  [ORANGE, { borderDash: [7, 3] }],
  ["#6a5acd", { borderDash: [2, 2] }],
  [GREY, { borderWidth: 1.5 }],
];

const nameOf = ({ policy }) => STRATEGIES[policy][0];

export async function comparison(values, signal) {
  const { currency, fixed } = values;
  const strategies = Object.keys(STRATEGIES).map((policy) =>
    policy === "fixed" ? { policy, price: fixed } : { policy },
  );
  const answer = await simulate(values, strategies, signal);
  const rows = answer.strategies.map((outcome, i) => [
    [el("strong", {}, nameOf(outcome)), aside(STRATEGIES[outcome.policy][1])],
    el("strong", {}, money(outcome.profit.mean, currency)),
    i ? gap(answer.comparisons[i - 1], answer.strategies[0].profit.mean, currency) : "–",
    percent(outcome.sell_through.mean, 1),
    `${money(outcome.profit.q05, currency)} to ${money(outcome.profit.q95, currency)}`,
  ]);
  const headings = [
    "Pricing",
    "Average profit",
    "Against optimal",
    "Sell-through",
    "9 seasons in 10",
  ];
  const charts = [
    paths(answer, values, "Typical price", "price", {
      format: (value) => price(value, currency),
      y: { format: (value) => brief(value, currency), grace: "8%" },
      stepped: "before",
    }),
    paths(answer, values, "Typical stock", "stock", {
      format: units,
      y: { format: units, min: 0 },
    }),
  ];
  return [
    warnings(answer.warnings),
    table("Simulated profit and sell-through", headings, rows),
    note(
      `Each meets the same ${count(SEASONS, "simulated season")}, from the first day and the opening `,
      "stock. These are not real takings: they hold only if your assumptions do. Profit leaves out ",
      "what the stock cost to buy.",
    ),
    el("div", { className: "pair" }, charts),
  ];
}

function gap({ absolute_difference: { mean, standard_error } }, best, currency) {
  if (Math.abs(mean) <= 2 * standard_error) return "Too close to tell";
  const size = `${money(Math.abs(mean), currency)} ${mean > 0 ? "less" : "more"}`;
  return [size, best > 0 && aside(percent(Math.abs(mean) / best, 1))];
}

function paths({ strategies }, values, title, field, { format, y, stepped = false }) {
  const date = (t) => day(timeAt(values, t));
  const datasets = strategies.map((outcome, i) => {
    const points = outcome[field].map(({ t, q50 }) => [t, q50]);
    if (stepped) points.push([values.length, points.at(-1)[1]]);
    return line(nameOf(outcome), points, STYLES[i][0], { ...STYLES[i][1], stepped });
  });
  const typical = (i) => strategies.map((outcome) => format(outcome[field][i]?.q50));
  return chart({
    title,
    summary: "Simulated, for each way of pricing.",
    x: { format: date, min: 0, max: values.length },
    y,
    datasets,
    headings: ["Date", ...strategies.map(nameOf)],
    rows: strategies[0][field].map(({ t }, i) => [date(t), ...typical(i)]),
  });
}
