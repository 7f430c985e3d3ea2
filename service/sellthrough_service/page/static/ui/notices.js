// The service's warnings and faults, with its field names put into a shop's words.

import { el } from "./dom.js";
import { percent } from "./format.js";

const TERMS = {
  change_cost: "cost of a change",
  changes_made: "number of changes so far",
  current_price: "price on the shelf",
  disposal_cost: "cost of a leftover",
  ends_at: "last day of sale",
  floor_at_cost: "never below cost",
  held_for: "time at this price",
  horizon: "season’s length",
  initial_stock: "opening stock",
  initial_uncertainty: "forecast error",
  markdown_only: "markdowns only",
  max_changes: "limit on changes",
  max_price: "highest price",
  max_step: "largest change",
  min_hold: "shortest hold",
  min_price: "lowest price",
  min_step: "smallest change",
  prices_seen: "prices tried",
  profit_range: "the range under each profit",
  review_every: "a review interval",
  sales_noise: "ups and downs",
  target_sell_through: "sell-through target",
  whole_units: "whole units",
};

const tooMuchDrift = (most) =>
  `Over so long a season, demand may drift by ${percent(most, 1)} at most`;

/** What is in quotes is the user's own text, and stays as it is. */
export function plain(detail) {
  const text = detail
    .replace(
      /^this set's price depends on it.*/,
      "Fill this in: your rules need it after the first day",
    )
    .replace(/^volatility·√horizon.* at most (\S+) here.*/, (_, most) => tooMuchDrift(most))
    .replace("the horizon", "the season’s end")
    .replace(/(?<!\w)'[^']*'|\w+/g, (word) => (Object.hasOwn(TERMS, word) ? TERMS[word] : word))
    .replace(/^Input should/, "should")
    .replace(/^(should|must|is|needs|has|may|could|gives) /, "This $1 ");
  return text[0].toUpperCase() + text.slice(1) + (/[.?]$/.test(text) ? "" : ".");
}

/** `kind` is warning, failure or success. */
export const notice = (kind, ...content) => el("div", { className: `notice ${kind}` }, content);

export function warnings(list) {
  const details = [...new Set(list.map(({ detail }) => plain(detail)))];
  if (!details.length) return null;
  const title = details.length === 1 ? "Warning" : `${details.length} warnings`;
  const items = details.map((detail) => el("li", {}, detail));
  return notice("warning", el("strong", {}, `⚠ ${title}`), el("ul", {}, items));
}
