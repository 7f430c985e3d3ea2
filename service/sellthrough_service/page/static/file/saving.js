// Saving a fit. It goes by way of the values of "Try it", so what is tried is what was saved.

import { dateOf, daysAgo, timeAt, weekday } from "../plan/calendar.js";
import { parametersOf } from "../plan/requests.js";
import { call, fault } from "../service/api.js";
import { el } from "../ui/dom.js";
import { Form } from "../ui/form.js";
import { fullDay } from "../ui/format.js";
import { notice, warnings } from "../ui/notices.js";
import { Region } from "../ui/region.js";
import { salesAt } from "./fit.js";

const LENGTHS = { hour: 24, day: 28, week: 12, month: 6 };

const rounded = (value) => Number(value.toPrecision(4));

/** Gives a function that points the form at a fit. */
export function startSaving(tryIt) {
  let fitValues;
  const form = new Form(
    "save-form",
    () => region.show(),
    () => region.load(save),
  );
  const region = new Region("saved", "Saving", [form]);
  const needed = { required: true, positive: true };
  form.add([
    { name: "name", label: "Name of the set", type: "text", required: true },
    {
      name: "length",
      label: "Season's length",
      ...needed,
      at: ["/horizon", "/volatility", "/dynamics/drift", "/dynamics/mean_reversion"],
      hint: () => `${fitValues.unit}s from ${fullDay(fitValues.start)}, with a review in each`,
    },
    { name: "opening", label: "Stock to sell", ...needed, at: ["/initial_stock"] },
    {
      name: "ladder",
      label: "Prices allowed",
      type: "numbers",
      positive: true,
      at: ["/rules", "/rules/ladder"],
      hint: "If empty, any price",
    },
    {
      name: "markdownOnly",
      label: "Never raise the price",
      type: "checkbox",
      when: (v) => v.ladder,
    },
    { name: "replace", label: "Replace a set of that name", type: "checkbox" },
  ]);
  const button = el("button", { className: "primary" }, "Save");
  form.element.append(el("div", { className: "actions" }, button));

  async function save() {
    const { name, replace, ...chosen } = form.read();
    const values = { ...fitValues, ...chosen, stock: chosen.opening };
    const saved = await store(name, parametersOf(values), replace);
    const onclick = () =>
      tryIt(values, `From the set “${name}”. Changes here are not saved to it.`);
    return [
      notice(
        "success",
        el("p", {}, `Saved as “${name}”.`),
        el("button", { onclick }, "Try this set"),
      ),
      warnings(saved.warnings),
    ];
  }

  return (fit, calibration) => {
    fitValues = valuesOf(fit, calibration);
    form.write({ name: fit.id, length: LENGTHS[fitValues.unit] });
    region.show();
  };
}

async function store(name, body, replace) {
  // A browser would take these for steps in the path.
  if (/\/|^\.\.?$/.test(name)) throw fault("/name", "A name cannot have a slash, or be only dots");
  const headers = replace ? {} : { "If-None-Match": "*" };
  try {
    return await call("PUT", `parameter-sets/${encodeURIComponent(name)}`, { body, headers });
  } catch (problem) {
    if (problem.status === 412)
      throw fault("/name", "That name is taken: choose another, or replace it");
    if (problem.status === 409) throw fault("/name", problem.errors[0]?.detail ?? problem.message);
    throw problem;
  }
}

function valuesOf(fit, { time_unit, file }) {
  const { parameters, diagnostics, weekly_pattern: pattern } = fit;
  const unit = time_unit ?? (pattern ? "day" : "week");
  const dated = /^\d{4}-\d\d-\d\d/.exec(file.first_date);
  const start = dated ? dateOf(timeAt({ start: dated[0], unit }, diagnostics.end)) : daysAgo(0);
  const usual = diagnostics.reference_price;
  return {
    start,
    unit,
    today: start,
    level: 100,
    review: 1,
    kind: parameters.demand.kind,
    usualPrice: rounded(usual),
    fixed: rounded(usual),
    usualSales: rounded(salesAt(parameters.demand, usual)),
    elasticity: rounded(diagnostics.elasticity),
    drift: rounded(100 * parameters.volatility),
    noise: rounded(100 * parameters.sales_noise),
    forecastError: rounded(100 * parameters.initial_uncertainty),
    trend: rounded(100 * parameters.dynamics.drift),
    pullBack: rounded(100 * parameters.dynamics.mean_reversion) || null,
    wholeUnits: parameters.whole_units,
    maxPrice: parameters.max_price,
    tried: [parameters.prices_seen.min, parameters.prices_seen.max],
    year: fit.yearly_pattern?.map(rounded),
    // The fit's pattern begins on the start's weekday, and the form's on Monday.
    weekdays: pattern?.map((_, i) => rounded(pattern[(i + 7 - weekday(start)) % 7])),
  };
}
