// "Products": the list, a page at a time, and one product's history.

import { call } from "../service/api.js";
import { byId, el, note } from "../ui/dom.js";
import { Form } from "../ui/form.js";
import { count } from "../ui/format.js";
import { Pager } from "../ui/pager.js";
import { Region, TYPING_MS } from "../ui/region.js";
import { exportProducts } from "./export.js";
import { productHistory } from "./history.js";
import { productTable } from "./list.js";

const PAGE_SIZE = 25;

const form = new Form("search-form", () => pager.turnTo([null], TYPING_MS));
const list = new Region("list", "Loading", [form]);
const details = new Region("history", "Loading");
const exported = new Region("exported", "Exporting", [form]);
const pager = new Pager(["previous", "page-number", "next"], list, "product", loadPage);
let opener;

form.add([{ name: "search", label: "Search by name", type: "search" }]);
const exportButton = el("button", { type: "button", onclick: exportAll }, "Export CSV");
form.element.append(el("div", { className: "actions" }, exportButton));
byId("back").onclick = () => {
  showOne(false);
  opener.focus();
};

export function showProducts() {
  showOne(false);
  pager.turnTo([null]);
}

function showOne(shown) {
  byId("catalogue").hidden = shown;
  byId("product").hidden = !shown;
}

const matching = () => ({ ...form.read(), order: "attention" });

async function loadPage(cursor, signal) {
  exported.show();
  const query = { ...matching(), limit: PAGE_SIZE, cursor };
  const page = await call("GET", "products", { query, signal });
  const none = query.search
    ? "No product has that in its name."
    : "No products yet. They appear here once your systems store them through the API.";
  return [page, page.items.length ? productTable(page.items, open) : note(none)];
}

function open(id, button) {
  opener = button;
  showOne(true);
  byId("product-name").textContent = id;
  byId("product-name").focus();
  details.show();
  details.load((signal) => productHistory(id, signal));
}

function exportAll() {
  exported.load(async (signal) => {
    return note(`Exported ${count(await exportProducts(matching(), signal), "product")}.`);
  });
}
