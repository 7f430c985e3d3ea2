// What a planner can change, in groups, and the example that the page opens on.

import { fullDay } from "../ui/format.js";
import { daysAgo, timeAt } from "./calendar.js";
import { needsCurrentPrice } from "./requests.js";

export const EXAMPLE = {
  today: daysAgo(0), stock: 780, level: 80, current: 36,
  start: daysAgo(28), length: 12, unit: "week", opening: 1000, salvage: 0, currency: "EUR",
  usualPrice: 40, usualSales: 45, elasticity: 2.5, kind: "exponential",
  review: 1, ladder: [40, 36, 32, 28, 24, 20, 16, 12], markdownOnly: true,
  forecastError: 30, drift: 10, noise: 20,
  fixed: 28,
};

export const CURVES = {
  exponential: "Equal cuts add an equal % to sales",
  isoelastic: "Equal % cuts add an equal % to sales",
  linear: "Equal cuts add equal units to sales",
};

const CURRENCIES = Object.fromEntries([
  ["", "No symbol"],
  ...Intl.supportedValuesOf("currency").map((code) => [code, code]),
]);

const set = (...paths) => paths.map((path) => `/parameters/${path}`);
const rule = (name) => ({ at: set(`rules/${name}`), when: (v) => v.ladder });
const needed = { required: true, positive: true };

function lastDay(values) {
  const time = timeAt(values, values.length) - 1;
  return values.length > 0 && new Date(time).getTime() ? `To ${fullDay(time)}` : "";
}

export const GROUPS = {
  "Today": [
    { name: "today", label: "Date", type: "date", required: true, at: ["/t"] },
    { name: "stock", label: "Units in stock", required: true, at: ["/s"] },
    { name: "level", label: "Sales vs forecast, %", type: "percent", required: true, at: ["/g"],
      hint: "100 is on forecast" },
    { name: "current", label: "Price on the shelf", positive: true, at: ["/current_price"],
      when: needsCurrentPrice },
    { name: "changes", label: "Changes so far", whole: true, at: ["/changes_made"],
      when: (v) => v.ladder && v.maxChanges !== null },
    { name: "held", label: "Reviews at this price", whole: true, at: ["/held_for"],
      when: (v) => v.ladder && v.minHold > 1, hint: "1 if set at the last review" },
  ],
  "The season": [
    { name: "start", label: "First day", type: "date", required: true },
    { name: "opening", label: "Opening stock", ...needed, at: set("initial_stock") },
    { name: "length", label: "Length", ...needed, at: set("horizon"), hint: lastDay },
    { name: "unit", label: "Counted in", type: "select",
      options: { week: "weeks", day: "days", hour: "hours", month: "months" } },
    { name: "salvage", label: "A leftover fetches", signed: true, at: set("disposal_cost"),
      hint: "Negative if it costs you" },
    { name: "currency", label: "Currency", type: "select", options: CURRENCIES },
  ],
  "Prices and rules": [
    { name: "ladder", label: "Price ladder", type: "numbers", positive: true, wide: true,
      at: set("rules", "rules/ladder"), hint: "Leave it empty to allow any price" },
    { name: "markdownOnly", label: "Markdowns only: never raise the price", type: "checkbox",
      wide: true, ...rule("markdown_only") },
    { name: "review", label: "Review every", positive: true, at: set("review_every"),
      hint: (v) => `${v.unit}s` },
    { name: "maxChanges", label: "Most changes", whole: true, ...rule("max_changes") },
  ],
  "Demand": [
    { name: "usualPrice", label: "At a price of", ...needed, at: set("demand/reference_price") },
    { name: "usualSales", label: "You expect to sell", ...needed,
      at: set("demand/reference_demand"), hint: (v) => `units each ${v.unit}` },
    { name: "elasticity", label: "A 1% price cut lifts sales by, %", ...needed, wide: true,
      at: set("demand", "demand/elasticity") },
    { name: "kind", label: "Further from that price", type: "select", options: CURVES, wide: true },
  ],
  "How sure the forecast is": [
    { name: "forecastError", label: "It may be off by, %", type: "percent",
      at: set("initial_uncertainty"), hint: "On the first day" },
    { name: "drift", label: "Demand drifts by, %", type: "percent", at: set("volatility"),
      hint: (v) => `Each ${v.unit}, up or down` },
    { name: "noise", label: "Ups and downs, %", type: "percent", at: set("sales_noise"),
      hint: (v) => `In one ${v.unit}'s sales` },
    { name: "trend", label: "Trend, %", type: "percent", signed: true,
      at: set("dynamics", "dynamics/drift"), hint: (v) => `Each ${v.unit}; negative fades` },
    { name: "pullBack", label: "Drift wears off by, %", type: "percent",
      at: set("dynamics/mean_reversion"), hint: (v) => `Each ${v.unit}` },
    { name: "wholeUnits", label: "Slow seller: count whole units", type: "checkbox", wide: true,
      at: set("whole_units") },
    { name: "weekdays", label: "Sales by weekday", type: "numbers", wide: true,
      at: set("seasonality"), hint: "Seven numbers from Monday: 1 is as forecast, 0 is closed" },
    { name: "year", label: "Sales through the year", type: "numbers", wide: true,
      hint: (v) => `A number for each ${v.unit} from the first: 1 is as forecast` },
    { name: "tried", label: "Prices tried so far", type: "numbers", positive: true, wide: true,
      at: set("prices_seen"), hint: "A price outside their range gets a warning" },
  ],
  "More rules": [
    { name: "minPrice", label: "Lowest price", at: set("min_price") },
    { name: "maxPrice", label: "Highest price", positive: true, at: set("max_price") },
    { name: "minStep", label: "Smallest change, %", type: "percent", ...rule("min_step") },
    { name: "maxStep", label: "Largest change, %", type: "percent", ...rule("max_step") },
    { name: "minHold", label: "Hold for at least", whole: true, positive: true,
      ...rule("min_hold"), hint: "reviews" },
    { name: "changeCost", label: "Cost of a change", ...rule("change_cost") },
    { name: "target", label: "Sell-through target, %", type: "percent", positive: true,
      ...rule("target_sell_through/share") },
    { name: "penalty", label: "Cost of each unit short", ...needed,
      ...rule("target_sell_through/penalty"), when: (v) => v.ladder && v.target },
    { name: "frozen", label: "Reviews with no change allowed", type: "numbers", whole: true,
      wide: true, ...rule("frozen"), hint: "The first day is review 0" },
  ],
};
