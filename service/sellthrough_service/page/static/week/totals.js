// What a run comes to.

import { el, figures, note } from "../ui/dom.js";
import { count, day, money, percent, units } from "../ui/format.js";
import { notice, warnings } from "../ui/notices.js";

const MOST_NAMED = 10;

export function runTotals(run, timezone) {
  const { totals, currency } = run;
  const from = day(run.prices_from, timezone, { weekday: "long", month: "long" });
  return el(
    "section",
    { className: "card", ariaLabel: "Totals" },
    el("h2", {}, `${count(totals.changes, "price")} to change from ${from}`),
    warnings(run.warnings),
    figures(
      ["Still to earn", money(totals.value, currency)],
      ["More than at today’s prices", money(totals.gain, currency)],
      ["Markdown spend to come", money(totals.markdown_spend, currency)],
      ["Sold by the end", percent(totals.sell_through)],
      ["Units left at the end", units(Math.round(totals.expected_leftover))],
      totals.cost_of_limit > 0 && [
        "The budget or target costs",
        money(totals.cost_of_limit, currency),
      ],
    ),
    run.holdout && note(trialText(run.holdout)),
    unpriced(run.refused),
  );
}

export function trialText({ held_out, detectable_gain }) {
  const left = `${count(held_out, "style")} ${held_out === 1 ? "is" : "are"} left to your usual way.`;
  return detectable_gain === null
    ? `${left} That is too few to show any gain.`
    : `${left} A gain under ${percent(detectable_gain, 1)} of the stock’s full value may not show in one season.`;
}

function unpriced(refused) {
  if (!refused.length) return null;
  const lines = refused
    .slice(0, MOST_NAMED)
    .map(({ id, detail }) => el("li", {}, `${id}: ${detail}`));
  const title = el("summary", {}, `${count(refused.length, "style")} could not be priced`);
  return notice("warning", el("details", {}, title, el("ul", {}, lines)));
}
