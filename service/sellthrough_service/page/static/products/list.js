// One page of products.

import { NO_PRICE } from "../plan/advice.js";
import { aside, el, table, tag, words } from "../ui/dom.js";
import { count, moment, price, units } from "../ui/format.js";

export function advised(decision) {
  if (!decision) return "–";
  return NO_PRICE[decision.status] ?? price(decision.price, decision.currency);
}

export function productTable(products, open) {
  const rows = products.map((product) => {
    const { id, currency, timezone, latest_observation: counted, latest_decision: decision } = product;
    const onclick = (event) => open(id, event.currentTarget);
    return [
      el("button", { className: "link", onclick }, id),
      words(attention(product)),
      [el("strong", {}, advised(decision)), decision && aside(moment(decision.at, timezone))],
      price(counted?.price, currency),
      [units(counted?.stock), counted && aside(moment(counted.at, timezone))],
    ];
  });
  return table("Products", ["Product", "Needs", "Advised price", "On the shelf", "Stock"], rows);
}

function attention({ needs_change, latest_decision: decision }) {
  if (!decision) return aside("Not priced yet");
  const doubts = decision.warnings.length;
  return [
    needs_change && tag("change", "Price change"),
    doubts > 0 && tag("warning", `⚠ ${count(doubts, "warning")}`),
    !needs_change && !doubts && aside("Nothing"),
  ];
}
