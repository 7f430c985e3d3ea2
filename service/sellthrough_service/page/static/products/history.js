// One product's counts, demand level and decisions over time.

import { call } from "../service/api.js";
import { chart, dots, GREY, line, ORANGE, TEAL } from "../ui/chart.js";
import { el, figures, note, table, words } from "../ui/dom.js";
import { brief, day, moment, percent, price, units } from "../ui/format.js";
import { notice, plain, warnings } from "../ui/notices.js";
import { advised, isOutdated } from "./list.js";

const LATEST = 1000;
const OUTDATED = {
  detail: "This advice is out of date: a review is due, or its counts or forecast have changed.",
};

export async function productHistory(id, signal) {
  const path = `products/${encodeURIComponent(id)}`;
  const query = { order: "newest", limit: LATEST };
  const get = (part) => call("GET", `${path}/${part}`, { query, signal });
  const [product, counts, decisions, levels] = await Promise.all([
    call("GET", path, { signal }),
    get("observations"),
    get("decisions"),
    // The level needs a set that still fits the product; the rest is worth showing without it.
    get("levels").catch((problem) => ({ items: [], problem })),
  ]);
  const { currency, timezone, latest_decision: latest, latest_observation: counted } = product;
  if (!counted) return note("It has no stock count yet.");
  const charts = [
    prices(product, counts.items, decisions.items),
    stock(product, counts.items),
    levels.items.length > 0 && level(product, levels.items),
  ];
  return [
    warnings([...(latest?.warnings ?? []), ...(isOutdated(product) ? [OUTDATED] : [])]),
    figures(
      [latest ? `Advised on ${moment(latest.at, timezone)}` : "Not priced yet", advised(latest)],
      ["On the shelf", price(counted.price, currency)],
      [`Stock on ${moment(counted.at, timezone)}`, units(counted.stock)],
      ["Sales vs forecast", percent(levels.items[0]?.g)],
    ),
    levels.problem && notice("failure", `No demand level. ${levels.problem.message}`),
    el("div", { className: "pair" }, charts),
    decisions.items.length > 0 && [el("h3", {}, "Decisions"), log(product, decisions.items)],
    (counts.next || decisions.next) && note(`Only the latest ${units(LATEST)} of each are shown.`),
    note(`Times are in ${timezone}.`),
  ];
}

const over = (items, field) => items.map((item) => [Date.parse(item.at), item[field]]).reverse();

function timeAxis({ timezone, starts_at, latest_observation, latest_decision }) {
  const times = [starts_at, latest_observation.at, latest_decision?.at]
    .filter(Boolean)
    .map(Date.parse);
  const [min, max] = [Math.min(...times), Math.max(...times)];
  const margin = Math.max((max - min) / 30, 3_600_000);
  return {
    format: (time) => day(time, timezone),
    min: min - margin,
    max: max + margin,
    ticks: { count: 5 },
  };
}

function prices(product, counts, decisions) {
  const { currency, timezone } = product;
  return chart({
    title: "Price",
    summary: "The prices charged, and those advised.",
    x: timeAxis(product),
    y: { format: (value) => brief(value, currency), grace: "8%" },
    datasets: [
      dots("Advised", over(decisions, "price"), ORANGE, 4),
      line("Charged", chargedSpans(counts), TEAL),
    ],
    headings: ["Up to", "Charged"],
    rows: counts.map((one) => [moment(one.at, timezone), price(one.price, currency)]),
  });
}

/** A count's price is the one charged since the count before. */
function chargedSpans(counts) {
  const points = over(counts, "price");
  return points.flatMap(([at, charged], i) => [
    [points[i - 1]?.[0] ?? at, charged],
    [at, charged],
  ]);
}

function stock(product, counts) {
  return chart({
    title: "Stock counts",
    summary: `From ${units(counts.at(-1).stock)} to ${units(counts[0].stock)} units.`,
    x: timeAxis(product),
    y: { format: units, min: 0 },
    datasets: [line("Units counted", over(counts, "stock"), TEAL, { pointRadius: 3 })],
    headings: ["Counted", "Stock"],
    rows: counts.map((one) => [moment(one.at, product.timezone), units(one.stock)]),
  });
}

function level(product, levels) {
  const x = timeAxis(product);
  return chart({
    title: "Demand level: sales vs forecast",
    summary: `Now ${percent(levels[0].g)} of forecast.`,
    x,
    y: { format: percent, grace: "8%" },
    datasets: [
      line("Estimated", over(levels, "g"), TEAL, { pointRadius: 3 }),
      line(
        "On forecast",
        [
          [x.min, 1],
          [x.max, 1],
        ],
        GREY,
        { borderDash: [4, 4], borderWidth: 1 },
      ),
    ],
    headings: ["Counted", "Level"],
    rows: levels.map(({ at, g }) => [moment(at, product.timezone), percent(g)]),
  });
}

function log({ timezone }, decisions) {
  const rows = decisions.map((decision) => [
    moment(decision.at, timezone),
    advised(decision),
    units(decision.inputs.s),
    percent(decision.g),
    words(decision.warnings.map(({ detail }) => `⚠ ${plain(detail)}`).join(" ")),
  ]);
  return table("Decisions", ["For", "Advised", "Stock", "Sales vs forecast", "Warnings"], rows);
}
