// What other prices would have earned on the file's later sales.

import { STRATEGIES } from "../plan/simulation.js";
import { call } from "../service/api.js";
import { chart, GREY, line, ORANGE, TEAL } from "../ui/chart.js";
import { aside, el, note, table } from "../ui/dom.js";
import { brief, count, money, percent, price, units } from "../ui/format.js";
import { warnings } from "../ui/notices.js";
import { refusals } from "./fit.js";

export const BACKTEST_FIELDS = [
  {
    name: "initial_stock",
    label: "Stock to clear",
    positive: true,
    hint: "For each series. If empty, from the file",
  },
  {
    name: "horizon",
    label: "Periods to clear it in",
    positive: true,
    whole: true,
    hint: "If empty, to the end of the file",
  },
  {
    name: "ladder",
    label: "Ladder to replay",
    type: "numbers",
    positive: true,
    at: ["/rules", "/rules/ladder"],
    hint: "If empty, even steps over the prices seen",
  },
  {
    name: "markdown_only",
    label: "Replay markdowns only",
    type: "checkbox",
    when: (v) => v.ladder,
  },
];

export function replay(file, readingOptions, { ladder, markdown_only, ...setting }, signal) {
  const rules = ladder && JSON.stringify({ ladder, markdown_only });
  const query = { ...readingOptions, ...setting, rules };
  return call("POST", "backtest", { body: file, query, signal });
}

export function backtest(answer, id) {
  const unit = answer.time_unit ?? "period";
  const one = answer.series.find((series) => series.id === id);
  const refused = answer.refused.filter((series) => series.id === id);
  const all = `All ${units(answer.series.length)} series`;
  return [
    warnings([...(one ?? answer).warnings, ...refusals(refused)]),
    note(
      `Fitted on the earlier sales alone, then run for ${count(answer.horizon, unit)}. `,
      "The first row is the real sales, up to the same stock; the others come from the fitted curve.",
    ),
    one &&
      el("div", { className: "pair" }, [
        el("div", {}, earnings(`${id}: ${units(one.parameters.initial_stock)} units`, one)),
        prices(one, unit),
      ]),
    (!one || answer.series.length > 1) && [
      earnings(all, answer),
      one && warnings(answer.warnings.filter((w) => !one.warnings.some((o) => o.code === w.code))),
    ],
  ];
}

const nameOf = ({ policy }) => STRATEGIES[policy][0];

function earnings(title, { real, strategies, forecasts }) {
  const replayed = strategies.map((strategy) => [
    [nameOf(strategy), aside("Simulated")],
    [money(strategy.profit), aside(strategy.profit_range.map((end) => money(end)).join(" to "))],
    percent(strategy.sell_through),
  ]);
  const rows = [["Real prices", money(real.profit), percent(real.sell_through)], ...replayed];
  const miss = (method) => percent(Math.expm1(forecasts[method].mean_absolute_error));
  return [
    el("h3", {}, title),
    table(`Backtest of ${title}`, ["Pricing", "Profit", "Sell-through"], rows),
    forecasts &&
      note(
        `Forecasts one period ahead were typically off by ${miss("filter")}, against ${miss("constant")} `,
        `for a flat average. Their 9-in-10 range held ${percent(forecasts.filter.coverage)} of sales.`,
      ),
  ];
}

function prices({ real, strategies }, unit) {
  const paths = [real, ...strategies];
  const names = ["Really charged", ...strategies.map(nameOf)];
  const draw = (path, i) => {
    const points = [...path.prices, path.prices.at(-1)].map((charged, t) => [t, charged]);
    const style = { stepped: "before", borderDash: i === 2 ? [7, 3] : [] };
    return line(names[i], points, [GREY, TEAL, ORANGE][i], style);
  };
  return chart({
    title: "Prices in the replay",
    summary: "The real prices beside the simulated ones.",
    x: {
      format: units,
      title: `${unit}s`,
      min: 0,
      max: real.prices.length,
      ticks: { precision: 0 },
    },
    y: { format: brief, grace: "8%" },
    datasets: paths.map(draw),
    headings: [unit, ...names],
    rows: real.prices.map((_, t) => [units(t + 1), ...paths.map((path) => price(path.prices[t]))]),
  });
}
