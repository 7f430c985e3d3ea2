// Working down a run's list: narrowing it, deciding on it, and downloading what was approved.

import { call } from "../service/api.js";
import { byId, note } from "../ui/dom.js";
import { saveAs } from "../ui/files.js";
import { Form } from "../ui/form.js";
import { count } from "../ui/format.js";
import { Pager } from "../ui/pager.js";
import { Region, TYPING_MS } from "../ui/region.js";
import { showDetails } from "./details.js";
import { pathOf } from "./plans.js";
import { COLUMNS, itemTable } from "./rows.js";

const PAGE_SIZE = 50;
const SHOWN = {
  all: ["Every style", {}],
  changes: ["Price changes", { change: true }],
  open: ["Changes still to decide", { change: true, action: "none" }],
  warnings: ["With a warning", { warning: true }],
  kept: ["No change", { change: false }],
};
const ORDERS = { list: "Changes first, by gain" };
for (const [text, field] of COLUMNS.filter(([, field]) => field)) {
  Object.assign(ORDERS, { [field]: `${text}, up`, [`-${field}`]: `${text}, down` });
}

const form = new Form("filter-form", () => pager.turnTo([null], TYPING_MS));
const list = new Region("items", "Loading", [form]);
const acted = new Region("acted", "Working");
const pager = new Pager(["items-previous", "items-page", "items-next"], list, "style", loadPage);
let plan, run, path;
// Decisions go one after another, so that the last one made is the one that stands.
let deciding = Promise.resolve();

form.add([
  { name: "search", label: "Find a style", type: "search" },
  { name: "category", label: "Category", type: "select", options: { "": "All" } },
  {
    name: "show",
    label: "Show",
    type: "select",
    options: Object.fromEntries(Object.entries(SHOWN).map(([k, [text]]) => [k, text])),
  },
  { name: "order", label: "Sort by", type: "select", options: ORDERS },
]);
byId("approve-rest").onclick = async () => {
  if (run.approvals.open && (await send({ approve_rest: true }))) pager.reload();
};
byId("download").onclick = () => acted.load(download);

export function hideReview() {
  byId("review").hidden = true;
}

export function showReview(ofPlan, ofRun) {
  [plan, run, path] = [ofPlan, ofRun, `${pathOf(ofPlan.name)}/runs/${ofRun.id}`];
  const names = run.categories.map(({ name }) => name).filter(Boolean);
  byId("filter-form-category").replaceChildren(
    new Option("All", ""),
    ...names.sort().map((name) => new Option(name, name)),
  );
  form.write({});
  acted.show();
  showTally();
  byId("review").hidden = false;
  pager.turnTo([null]);
}

async function loadPage(cursor, signal) {
  const { search, category, show, order } = form.read();
  const sorting = { sort: order.replace("-", ""), descending: order.startsWith("-") };
  const query = { search, category, ...SHOWN[show][1], ...sorting, limit: PAGE_SIZE, cursor };
  const page = await call("GET", `${path}/items`, { query, signal });
  const does = {
    sort(field) {
      const first = field === "series" ? field : `-${field}`;
      byId("filter-form-order").value =
        order === first ? (first === field ? `-${field}` : field) : first;
      byId("filter-form-order").focus();
      pager.turnTo([null]);
    },
    decide: async (verdict) => (await send({ items: [verdict] }))?.items[0],
    details: (cell, item, decide) => showDetails(cell, path, run, plan, item, decide),
  };
  return [
    page,
    page.items.length ? itemTable(page.items, run, sorting, does) : note("No style matches."),
  ];
}

/** Resolves to the answer, or to nothing once the failure is shown. */
function send(body) {
  const [sentTo, sentFor] = [path, run];
  deciding = deciding.then(async () => {
    try {
      const answer = await call("POST", `${sentTo}/approvals`, { body });
      sentFor.approvals = answer.approvals;
      showTally();
      return answer;
    } catch (problem) {
      acted.load(() => Promise.reject(problem));
    }
  });
  acted.show();
  return deciding;
}

function showTally() {
  const { approved, held, overridden, open } = run.approvals;
  const rest = approved + held + overridden ? "the other" : "all";
  byId("approve-rest").textContent = open
    ? `Approve ${rest} ${count(open, "change")}`
    : "Nothing left to approve";
  byId("approve-rest").ariaDisabled = !open;
  byId("tally").textContent =
    `${approved} approved, ${held} held, ${overridden} at your own price, ${open} to decide`;
}

async function download(signal) {
  await deciding;
  const format = byId("export-format").value;
  const file = await call("GET", `${path}/export`, { query: { format }, signal, raw: true });
  const name = `prices-${run.prices_from.slice(0, 10)}.${format === "xlsx" ? "xlsx" : "csv"}`;
  saveAs(name, file);
  const { open } = run.approvals;
  return note(
    `Saved ${name}.`,
    open > 0 && ` It leaves out the ${count(open, "change")} still to decide.`,
  );
}
