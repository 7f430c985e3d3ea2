// Every product that matches the search, as a CSV file for a spreadsheet.

import { call } from "../service/api.js";
import { saveAs } from "../ui/files.js";
import { isOutdated } from "./list.js";

const COLUMNS = {
  product: (p) => p.id,
  needs_change: (p) => (p.needs_change ? "yes" : "no"),
  out_of_date: (p) => (isOutdated(p) ? "yes" : "no"),
  advised_price: (p) => p.latest_decision?.price,
  current_price: (p) => p.latest_observation?.price,
  currency: (p) => p.currency,
  status: (p) => p.latest_decision?.status,
  advised_for: (p) => p.latest_decision?.at,
  next_review: (p) => p.latest_decision?.next_review,
  stock: (p) => p.latest_observation?.stock,
  counted_at: (p) => p.latest_observation?.at,
  demand_level: (p) => p.latest_decision?.g,
  warnings: (p) => p.latest_decision?.warnings.map(({ detail }) => detail).join(" "),
};

/** Resolves to the number of products. */
export async function exportProducts(query, signal) {
  // By id, since a product that is priced meanwhile may move to a later page and come twice.
  const rows = new Map();
  let cursor = null;
  do {
    const page = await call("GET", "products", {
      query: { ...query, limit: 1000, cursor },
      signal,
    });
    for (const product of page.items) {
      rows.set(
        product.id,
        Object.values(COLUMNS).map((read) => read(product)),
      );
    }
    cursor = page.next;
  } while (cursor);

  const lines = [Object.keys(COLUMNS), ...rows.values()].map(
    (row) => `${row.map(cell).join(",")}\r\n`,
  );
  // The byte order mark tells Excel that this is UTF-8.
  saveAs("products.csv", new Blob(["\ufeff", ...lines], { type: "text/csv" }));
  return rows.size;
}

function cell(value) {
  if (typeof value !== "string") return value ?? "";
  // An apostrophe tells a spreadsheet that what follows is text.
  const inert = /^\s*[=+\-@＝＋－＠]/.test(value) ? `'${value}` : value;
  return `"${inert.replaceAll('"', '""')}"`;
}
