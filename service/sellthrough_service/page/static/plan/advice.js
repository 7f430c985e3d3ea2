// The price to charge now, and why.

import { call } from "../service/api.js";
import { el, figures } from "../ui/dom.js";
import { count, fullDay, money, percent, price, units } from "../ui/format.js";
import { warnings } from "../ui/notices.js";
import { elapsed, reviewsBy, timeAt } from "./calendar.js";
import { parametersOf, stateOf } from "./requests.js";

export const NO_PRICE = { sold_out: "Sold out", ended: "Season over" };

const REGIMES = {
  sell_out: "A lower price would use up stock that can fetch more.",
  overstock: "Some stock is best left unsold: a deeper cut would lose more than it brings in.",
};

const LIMITS = {
  min_price: "your lowest price",
  max_price: "your highest price",
  ladder: "the ladder",
  markdown_only: "the rule of markdowns only",
  min_step: "the smallest change allowed",
  max_step: "the largest change allowed",
  max_changes: "the limit on changes",
  min_hold: "the time that a price must hold",
  frozen: "the freeze on this review",
  change_cost: "the cost of a change",
  target_sell_through: "the sell-through target",
};

export async function advice(values, signal) {
  const body = { parameters: parametersOf(values), ...stateOf(values) };
  const answer = await call("POST", "price", { body, signal });
  const selling = answer.status === "selling";
  const shown = selling ? price(answer.price, values.currency) : NO_PRICE[answer.status];
  const headline = el(
    "div",
    {},
    el("h2", {}, selling ? "Charge now" : "No price to set"),
    el("p", { className: "price" }, shown),
    selling && el("p", {}, move(answer.price, values)),
  );
  const items = selling ? reasons(answer, values).map((text) => el("li", {}, text)) : [];
  return [
    warnings(answer.warnings),
    el("div", { className: "headline" }, headline, el("ul", { className: "reasons" }, items)),
    selling && outlook(answer, values),
  ];
}

function move(advised, { current, currency }) {
  if (!current) return "";
  if (advised === current) return "No change";
  const size = percent(Math.abs(advised / current - 1));
  return `${advised < current ? "Down" : "Up"} ${size} from ${price(current, currency)}`;
}

function situation(values) {
  const { stock, level, length, unit, review } = values;
  const t = elapsed(values, values.today);
  const left = count(Number((length - t).toFixed(1)), unit);
  const between = review && t - reviewsBy(t, review) * review > 1e-9;
  return [
    `${units(stock)} to sell in ${left}, with sales at ${percent(level / 100)} of forecast.`,
    between && "Today is not a review day: this is the best price if you can change it now.",
  ];
}

function reasons(answer, values) {
  const { currency } = values;
  const { hold, higher, lower } = answer.outlook ?? {};
  const others = [hold, higher, lower].filter(
    (other) =>
      other && other.price !== answer.price && (other === hold || other.price !== hold?.price),
  );
  const weigh = (other) => {
    const what = `${other === hold ? "Staying at" : "Charging"} ${price(other.price, currency)}`;
    const gap = other.value - answer.value;
    const earns = `would earn ${money(Math.abs(gap), currency)} ${gap > 0 ? "more" : "less"}`;
    return `${what} for now ${earns}${other.breaks ? `, and breaks ${LIMITS[other.breaks]}` : ""}.`;
  };
  return [
    ...situation(values),
    answer.binding
      ? `The price would be different but for ${LIMITS[answer.binding]}.`
      : REGIMES[answer.regime],
    ...others.map(weigh),
  ].filter(Boolean);
}

function outlook({ value, expected_sales, next_review, outlook: ahead }, values) {
  const leftover = ahead?.leftover_probability;
  const target = ahead?.target?.probability;
  return figures(
    ["Expected profit to come", money(value, values.currency)],
    ["Expected to sell", `${units(expected_sales)} of ${units(values.stock)}`],
    leftover != null && ["Chance of leftovers", percent(leftover)],
    target != null && ["Chance of the target", percent(target)],
    next_review != null && ["Next review", fullDay(timeAt(values, next_review))],
  );
}
