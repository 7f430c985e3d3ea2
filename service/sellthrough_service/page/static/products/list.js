// One page of products.

import { NO_PRICE } from "../plan/advice.js";
import { aside, el, table, tag, words } from "../ui/dom.js";
import { count, moment, price, units } from "../ui/format.js";

export function advised(decision) {
  if (!decision) return "–";
  return NO_PRICE[decision.status] ?? price(decision.price, decision.currency);
}

export function isOutdated({ latest_decision, advice_current }) {
  return Boolean(latest_decision) && !advice_current;
}

export function productTable(products, open) {
  const rows = products.map((product) => {
    const {
      id,
      currency,
      timezone,
      latest_observation: counted,
      latest_decision: decision,
    } = product;
    const onclick = (event) => open(id, event.currentTarget);
    return [
      el("button", { className: "link", onclick }, id),
      words(attention(product)),
      [el("strong", {}, advised(decision)), decision && aside(moment(decision.at, timezone))],
      price(counted?.price, currency),
      [units(counted?.stock), counted && aside(moment(counted.at, timezone))],
    ];
  });
  return table("Products", ["Product", "Status", "Advised price", "On the shelf", "Stock"], rows);
}

function attention(product) {
  const { needs_change, latest_decision: decision } = product;
  if (!decision) return aside("Not priced yet");
  const doubts = decision.warnings.length;
  return [
    needs_change && tag("change", "Price change"),
    decision.held_back && tag("warning", "Check the count"),
    doubts > 0 && tag("warning", `⚠ ${count(doubts, "warning")}`),
    isOutdated(product) && tag("warning", "Advice out of date"),
    !needs_change && !doubts && !isOutdated(product) && aside("Up to date"),
  ];
}
