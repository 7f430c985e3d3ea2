// The policy as a map of time against stock: a shaded table, which needs no other description.

import { call, Problem } from "../service/api.js";
import { el, note, table } from "../ui/dom.js";
import { day, percent, price, units } from "../ui/format.js";
import { warnings } from "../ui/notices.js";
import { daysIn, reviewsBy, timeAt } from "./calendar.js";
import { needsCurrentPrice, parametersOf, stateOf } from "./requests.js";

const COLUMNS = 12;
const ROWS = 10;

export async function priceMap(values, signal) {
  const now = stateOf(values);
  if (now.t >= values.length) return note("The season is over.");
  const parameters = parametersOf(values);
  const times = timesFrom(now.t, values);
  const stocks = stockLevels(values);

  let shelf = now.current_price;
  if (shelf === null && needsCurrentPrice(values)) {
    // Only on the first day: later dates then start from the opening price.
    const body = { parameters, ...now, s: now.s || values.opening };
    shelf = (await call("POST", "price", { body, signal })).price;
  }
  const items = stocks.flatMap((s) => times.map((t) => ({ ...stateAt(t, now, shelf, values), s })));
  const answers = (await call("POST", "prices", { body: { parameters, items }, signal })).items;
  const failed = answers.find((answer) => answer.error);
  if (failed) throw new Problem(failed.error);

  const prices = answers.map((answer) => answer.price);
  const cells = shaded(prices, values.currency);
  const today = cells[items.findIndex(({ t, s }) => t === now.t && s === now.s)];
  if (today) today.ariaCurrent = "date";
  const rows = stocks.map((s) => [units(s), ...cells.splice(0, times.length)]);
  const headings = ["Stock", ...times.map((t) => when(t, values))];

  const still =
    shelf === null ? "" : ` and the shelf price is still ${price(shelf, values.currency)}`;
  const oneOfEach = new Map(answers.flatMap((a) => a.warnings).map((w) => [w.code, w]));
  return [
    warnings([...oneOfEach.values()]),
    note(
      `If sales run at ${percent(now.g)} of forecast${still}. Darker is cheaper; today is ringed.`,
    ),
    table("Price by date and stock", headings, rows, "map"),
  ];
}

function when(t, values) {
  const withinDays = daysIn(values.review ?? values.length / COLUMNS, values.unit) < 1;
  return day(timeAt(values, t), "UTC", withinDays ? { hour: "numeric" } : {});
}

/** Today, and then some of the reviews that are left. */
function timesFrom(today, { length, review }) {
  const every = review ?? length / COLUMNS;
  const first = reviewsBy(today, every);
  const left = Math.ceil(length / every - 1e-9) - first;
  const stride = Math.ceil(left / COLUMNS);
  const time = (_, i) => (i ? (first + i * stride) * every : today);
  return Array.from({ length: Math.ceil(left / stride) }, time);
}

/** From the most down, with today's stock among them. */
function stockLevels({ opening, stock, wholeUnits }) {
  const most = Math.max(opening, stock);
  const even = Array.from({ length: ROWS }, (_, i) => (most * (i + 1)) / ROWS);
  const levels = wholeUnits || most >= ROWS ? even.map(Math.round) : even;
  return [...new Set([...levels, stock])].filter((s) => s > 0).sort((a, b) => b - a);
}

function stateAt(t, now, shelf, { ladder, review, maxChanges, minHold }) {
  if (t === now.t || !ladder) return { ...now, t };
  const waited = reviewsBy(t, review) - reviewsBy(now.t, review);
  return {
    ...now,
    t,
    current_price: shelf,
    changes_made: maxChanges === null ? null : (now.changes_made ?? 0),
    held_for: minHold > 1 ? (now.held_for ?? 0) + waited : null,
  };
}

function shaded(prices, currency) {
  const [low, high] = [Math.min(...prices), Math.max(...prices)];
  return prices.map((value) => {
    const cell = el("td", {}, price(value, currency));
    const depth = high > low ? (high - value) / (high - low) : 0;
    // Light enough throughout for dark text.
    cell.style.background = `hsl(178 40% ${95 - 43 * depth}%)`;
    return cell;
  });
}
