// The form that makes a plan from a file, or changes one.

import { call, fault } from "../service/api.js";
import { byId, el } from "../ui/dom.js";
import { Form } from "../ui/form.js";
import { choose, pathOf } from "./plans.js";

const isNew = () => !editing;
const MAIN = [
  { name: "sales", label: "This season’s sales", type: "file", required: true, when: isNew },
  {
    name: "past",
    label: "Last season’s sales",
    type: "file",
    hint: "Optional. They show what a cut does.",
    when: isNew,
  },
  {
    name: "products",
    label: "Product list",
    type: "file",
    hint: "Only if the sales lack the stock.",
    when: isNew,
  },
  {
    name: "name",
    label: "Name of the plan",
    type: "text",
    required: true,
    when: isNew,
    at: ["/If-None-Match"],
  },
  { name: "ends_at", label: "Last day of sale", type: "date", required: true },
  {
    name: "percent_off",
    label: "Discounts allowed, % off",
    type: "numbers",
    at: ["/rules/ladder", "/rules/ladder/percent_off"],
  },
  { name: "markdown_only", label: "Prices only go down", type: "checkbox" },
];
const MORE = [
  { name: "currency", label: "Currency", type: "text", hint: "Such as EUR" },
  {
    name: "endings",
    label: "Round prices down to",
    type: "numbers",
    hint: "Such as 0.49 0.99",
    at: ["/rules/ladder/endings"],
  },
  {
    name: "salvage_share",
    label: "A leftover fetches, % of full price",
    type: "percent",
    signed: true,
  },
  { name: "budget", label: "Markdown budget", hint: "The most to give away from now on" },
  { name: "target_sell_through", label: "Or sell at least, % of all units", type: "percent" },
  {
    name: "holdout",
    label: "Styles left to your usual way, %",
    type: "percent",
    hint: "To measure the gain: 20 is usual",
  },
  {
    name: "review_every",
    label: "Periods between reviews",
    positive: true,
    hint: "By default, a week",
  },
  { name: "floor_at_cost", label: "Never below cost", type: "checkbox" },
];
const SHARES = MORE.filter(({ type }) => type === "percent").map(({ name }) => name);
const SHOWN_ONLY = [
  "name",
  "names",
  "revision",
  "sales_until",
  "uploaded",
  "file_options",
  "latest_run",
];
const USUAL = { name: "This season", percent_off: [0, 20, 30, 40, 50], markdown_only: true };
const EXAMPLE = { ...USUAL, name: "Example", ends_at: "2027-02-28", currency: "EUR" };

let editing = null;

export class TermsForm extends Form {
  #example;
  #save;
  #cancel;

  /** `saving(work)` is given a function that stores the plan, and resolves to its files. */
  constructor(saving, cancelled) {
    super(
      "terms-form",
      () => {},
      () => saving(() => store(this.read())),
    );
    const [main, more] = [0, 1].map(() => el("div", { className: "row" }));
    this.#save = el("button", { className: "primary" });
    this.#example = el(
      "button",
      { type: "button", onclick: () => saving(storeExample) },
      "Try an example",
    );
    this.#cancel = el("button", { type: "button", onclick: cancelled }, "Cancel");
    this.element.append(
      main,
      el("details", {}, el("summary", {}, "Budget, endings and more"), more),
      el("div", { className: "actions" }, this.#save, this.#example, this.#cancel),
    );
    this.add(MAIN, main).add(MORE, more);
  }

  open(plan, { canCancel }) {
    editing = plan;
    byId("terms-title").textContent = plan ? `Change “${plan.name}”` : "Make a plan";
    this.#save.textContent = plan ? "Save the plan" : "Make the plan";
    this.#example.hidden = byId("terms-help").hidden = Boolean(plan);
    this.#cancel.hidden = !canCancel;
    this.write(plan ? valuesOf(plan) : USUAL);
    this.element.hidden = false;
  }
}

function valuesOf(plan) {
  const shares = SHARES.map((name) => [name, plan[name] ? +(100 * plan[name]).toFixed(6) : null]);
  const { ladder, markdown_only } = plan.rules;
  const ends_at = plan.ends_at.slice(0, 10);
  return { ...plan, ...ladder, markdown_only, ends_at, ...Object.fromEntries(shares) };
}

/** What the form does not show stays as it was. */
export function termsOf(plan, changes) {
  const terms = Object.entries({ ...plan, ...changes });
  return Object.fromEntries(
    terms.filter(([name, value]) => value !== null && !SHOWN_ONLY.includes(name)),
  );
}

async function store(
  values,
  headers = editing ? { "If-Match": editing.revision } : { "If-None-Match": "*" },
) {
  const { name, sales, past, products, percent_off, endings, markdown_only, ...fields } = values;
  for (const share of SHARES) fields[share] = fields[share] ? fields[share] / 100 : null;
  fields.currency = fields.currency?.toUpperCase() ?? null;
  if (editing?.ends_at.startsWith(fields.ends_at)) fields.ends_at = editing.ends_at;
  const before = editing?.rules.ladder;
  if (!percent_off && !before) throw fault("/percent_off", "Fill this in");
  const ladder = percent_off ? { percent_off, endings, list_price: before?.list_price } : before;
  const rules = { ...editing?.rules, ladder, markdown_only };
  const timezone = Intl.DateTimeFormat().resolvedOptions().timeZone;
  const body = termsOf(editing ?? { timezone }, { ...fields, rules });
  choose((await call("PUT", pathOf(editing?.name ?? name), { body, headers })).name);
  return Object.entries({ sales, past, products }).filter(([, file]) => file);
}

async function storeExample() {
  const [sales, past] = await Promise.all(
    ["this-season", "last-year"].map((name) =>
      call("GET", `static/example/${name}.csv`, { raw: true }),
    ),
  );
  return store({ ...EXAMPLE, sales, past }, {});
}
