// Price and stock over time, with their bands.

import { band, chart, dots, line, TEAL } from "../ui/chart.js";
import { el, note } from "../ui/dom.js";
import { brief, count, day, price, units } from "../ui/format.js";
import { warnings } from "../ui/notices.js";
import { elapsed, timeAt } from "./calendar.js";
import { SEASONS, simulate } from "./simulation.js";

export async function season(values, signal) {
  const answer = await simulate(values, [{ policy: "optimal" }], signal);
  const [outcome] = answer.strategies;
  const { currency, length, current, stock } = values;
  // The last price stands until the end.
  const prices = [...outcome.price, { ...outcome.price.at(-1), t: length }];
  const charts = [
    fan(values, "Price", prices, current, {
      format: (value) => price(value, currency),
      y: { format: (value) => brief(value, currency), grace: "8%" },
      style: { stepped: "before" },
    }),
    fan(values, "Units in stock", outcome.stock, stock, {
      format: units,
      y: { format: units, min: 0 },
    }),
  ];
  return [
    warnings(answer.warnings),
    note(
      `${count(SEASONS, "season")}, each priced optimally from the opening stock. `,
      "The dot is today; the bands do not start from it.",
    ),
    el("div", { className: "pair" }, charts),
  ];
}

function fan(values, title, bands, today, { format, y, style }) {
  const date = (t) => day(timeAt(values, t));
  const points = (quantile) => bands.map((one) => [one.t, one[quantile]]);
  return chart({
    title,
    summary: `Simulated: typically ${format(bands[0].q50)} at first, ${format(bands.at(-1).q50)} at the end.`,
    x: { format: date, min: 0, max: values.length },
    y,
    datasets: [
      today !== null && dots("Today", [[elapsed(values, values.today), today]]),
      line("Typical", points("q50"), TEAL, style),
      band("9 seasons in 10", points("q05"), points("q95"), style),
    ],
    headings: ["Date", "Low", "Typical", "High"],
    rows: bands.map(({ t, q05, q50, q95 }) => [date(t), ...[q05, q50, q95].map(format)]),
  });
}
