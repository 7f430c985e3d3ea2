// "Products": the list, a page at a time, and one product's history.

import { call } from "../service/api.js";
import { byId, el, note } from "../ui/dom.js";
import { Form } from "../ui/form.js";
import { count } from "../ui/format.js";
import { Region, TYPING_MS } from "../ui/region.js";
import { exportProducts } from "./export.js";
import { productHistory } from "./history.js";
import { productTable } from "./list.js";

const PAGE_SIZE = 25;

const form = new Form("search-form", () => turnTo([null], TYPING_MS));
const list = new Region("list", "Loading", [form]);
const details = new Region("history", "Loading");
const exported = new Region("exported", "Exporting", [form]);
// The cursor of each page up to this one, and of the one after.
let cursors = [null];
let next = null;
let opener;

form.add([{ name: "search", label: "Search by name", type: "search" }]);
const exportButton = el("button", { type: "button", onclick: exportAll }, "Export CSV");
form.element.append(el("div", { className: "actions" }, exportButton));
byId("previous").onclick = () => cursors.length > 1 && turnTo(cursors.slice(0, -1));
byId("next").onclick = () => next && turnTo([...cursors, next]);
byId("back").onclick = () => {
  showOne(false);
  opener.focus();
};

export function showProducts() {
  showOne(false);
  turnTo([null]);
}

function showOne(shown) {
  byId("catalogue").hidden = shown;
  byId("product").hidden = !shown;
}

const matching = () => ({ ...form.read(), order: "attention" });

function turnTo(pages, delay = 0) {
  [cursors, next] = [pages, null];
  exported.show();
  showPaging("");
  const work = async (signal) => {
    const query = { ...matching(), limit: PAGE_SIZE, cursor: cursors.at(-1) };
    const page = await call("GET", "products", { query, signal });
    signal.throwIfAborted();
    next = page.next;
    showPaging(`Page ${cursors.length}: ${count(page.items.length, "product")}`);
    if (page.items.length) return productTable(page.items, open);
    return note(
      query.search
        ? "No product has that in its name."
        : "No products yet. They appear here once your systems store them through the API.",
    );
  };
  list.load(work, { delay });
}

// Not `disabled`, which would drop the keyboard's focus.
function showPaging(text) {
  byId("page-number").textContent = text;
  byId("previous").ariaDisabled = cursors.length === 1;
  byId("next").ariaDisabled = !next;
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
