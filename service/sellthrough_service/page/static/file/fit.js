// How a file was read, and one series' curve over its sales.

import { chart, dots, line, ORANGE } from "../ui/chart.js";
import { el, figures, note } from "../ui/dom.js";
import { brief, count, percent, price, units } from "../ui/format.js";
import { notice, warnings } from "../ui/notices.js";

const MOST_LISTED = 10;
const Z_90 = 1.645;

export function salesAt({ kind, q1, q2 }, at) {
  if (kind === "linear") return Math.max(q1 - q2 * at, 0);
  return q1 * (kind === "exponential" ? Math.exp(-q2 * at) : at ** -q2);
}

/** Series that were left out, as warnings. */
export function refusals(refused) {
  const listed = refused
    .slice(0, MOST_LISTED)
    .map(({ id, detail }) => `Left out '${id}': ${detail}`);
  if (refused.length > MOST_LISTED)
    listed.push(`Left out ${units(refused.length - MOST_LISTED)} more`);
  return listed.map((detail) => ({ detail }));
}

export function reading(name, { file, series, refused, warnings: doubts }) {
  const used = Object.entries(file.columns)
    .filter(([, columns]) => columns?.length)
    .map(([role, columns]) => `${role} from “${[columns].flat().join("”, “")}”`);
  const unused = file.unused_columns.length ? ` Not used: ${file.unused_columns.join(", ")}.` : "";
  const leftOut = file.rows_left_out ? `, of which ${units(file.rows_left_out)} left out` : "";
  return [
    notice(
      "success",
      el("strong", {}, name),
      `: ${count(file.rows_read, "row")}${leftOut}, from ${file.first_date} to ${file.last_date}`,
      `${file.period ? `, by ${file.period}` : ""}. ${units(series.length)} series fitted.`,
      note(`Took ${used.join(", ")}.${unused}`),
    ),
    warnings([...file.warnings, ...doubts, ...refusals(refused)]),
  ];
}

export function fitted(fit, points, timeUnit) {
  const unit = timeUnit ?? "period";
  const { demand, prices_seen: seen, volatility, sales_noise } = fit.parameters;
  const { elasticity, reference_price: usual } = fit.diagnostics;
  const margin = Z_90 * fit.standard_errors.elasticity;
  const lift = (value) => percent(value / 100, 1);

  // A price that never changed still needs a stretch of curve.
  const [low, high] = seen.min < seen.max ? [seen.min, seen.max] : [0.9 * usual, 1.1 * usual];
  const along = Array.from({ length: 41 }, (_, i) => low + ((high - low) * i) / 40);
  const sales = points.price.map((charged, i) => [charged, points.sold[i]]);
  const curve = chart({
    title: `Units sold each ${unit}, by price`,
    summary: `The curve falls from ${units(salesAt(demand, low))} at ${price(low)} to ${units(salesAt(demand, high))} at ${price(high)}.`,
    x: {
      format: brief,
      title: "Price",
      min: low * 0.97,
      max: high * 1.02,
      ticks: { includeBounds: false },
    },
    y: { format: units, min: 0 },
    datasets: [
      line(
        "Fitted curve",
        along.map((at) => [at, salesAt(demand, at)]),
      ),
      dots(`One ${unit}'s sales`, sales, `${ORANGE}88`, 3.5),
    ],
    headings: ["Price", "Sold", "On the curve"],
    rows: sales.map(([at, sold]) => [price(at), units(sold), units(salesAt(demand, at))]),
  });
  const facts = figures(
    [`Sales each ${unit} at ${price(usual)}`, units(salesAt(demand, usual))],
    ["A 1% cut lifts sales by", lift(elasticity)],
    ["9 times in 10, between", `${lift(elasticity - margin)} and ${lift(elasticity + margin)}`],
    [`Demand drifts each ${unit} by`, percent(volatility)],
    ["Ups and downs", percent(sales_noise)],
  );
  const about = note(
    `The dots are the latest ${count(sales.length, unit)}. The curve is at the level that demand `,
    "had reached by the end, without promotions, so older sales may lie well off it.",
  );
  return el("div", {}, warnings(fit.warnings), facts, curve, about);
}
