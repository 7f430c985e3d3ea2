// "Results": what the season has earned.

import { call } from "../service/api.js";
import { el, figures, note, table } from "../ui/dom.js";
import { day, money, percent, units } from "../ui/format.js";
import { warnings } from "../ui/notices.js";
import { Region } from "../ui/region.js";
import { chosenPlan, pathOf } from "./plans.js";
import { trialText } from "./totals.js";

const region = new Region("earned", "Adding up");
const card = (title, ...content) =>
  el("section", { className: "card" }, el("h2", {}, title), content);

export function showResults() {
  region.load(async (signal) => {
    const plan = await chosenPlan(signal);
    if (!plan?.latest_run)
      return card("Results", note("They appear here once a plan has had its first list."));
    const results = await call("GET", `${pathOf(plan.name)}/results`, { signal });
    return [earnings(plan, results), advice(results.advice), holdout(results)];
  });
}

function earnings(plan, { since, currency, so_far, latest_forecast, first_forecast }) {
  const inMoney = (value) => money(value, currency);
  const rows = [
    ["Revenue", "revenue", inMoney],
    ["Margin", "margin", inMoney],
    ["Stock sold", "sell_through", (share) => percent(share)],
    ["Markdown spend", "markdown_spend", inMoney],
  ].map(([label, field, format]) => [
    label,
    ...[so_far, latest_forecast, first_forecast].map((one) => format(one[field])),
  ]);
  const headings = [
    "Since the first list",
    "So far",
    "By the end, as it looks now",
    "By the end, as first forecast",
  ];
  return card(
    `${plan.name}, since ${day(since, plan.timezone, { month: "long" })}`,
    table("Earnings", headings, rows),
  );
}

function advice({ advised, approved, held, overridden, open, share }) {
  return card(
    "How much of the advice was followed",
    figures(
      ["Changes advised", units(advised)],
      ["Approved", units(approved)],
      ["Held", units(held)],
      ["At your own price", units(overridden)],
      ["Not decided", units(open)],
      ["Seen on the shelf", percent(share)],
    ),
  );
}

function holdout({ holdout: trial, currency, warnings: doubts }) {
  const title = "Did it beat your usual way?";
  if (!trial)
    return card(
      title,
      note("To find out, leave some styles to your usual way when you make a plan."),
    );
  const inMoney = (share) => money(share * trial.stock_value, currency);
  return card(
    title,
    warnings(doubts),
    trial.interval &&
      figures(
        ["Gain on the advised styles", inMoney(trial.gain)],
        ["Nine times in ten, between", trial.interval.map(inMoney).join(" and ")],
        ["Of their stock’s full value", percent(trial.gain, 1)],
      ),
    note(trialText(trial)),
  );
}
