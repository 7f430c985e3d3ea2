// "Try it" and "Compare", which share one form.

import { byId, el, note } from "../ui/dom.js";
import { Form } from "../ui/form.js";
import { Region, TYPING_MS } from "../ui/region.js";
import { advice } from "./advice.js";
import { comparison } from "./comparison.js";
import { EXAMPLE, GROUPS } from "./fields.js";
import { priceMap } from "./map.js";
import { season } from "./season.js";

const edited = () => update(TYPING_MS);
const form = new Form("plan-form", edited);
const fixedForm = new Form("fixed-form", edited);
const regions = {
  advice: new Region("advice", "Pricing", [form]),
  season: new Region("season", "Simulating", [form]),
  map: new Region("map", "Pricing", [form]),
  comparison: new Region("comparison", "Simulating", [form, fixedForm]),
};
let update;

// On a narrow screen, open groups would push the charts far down.
const groupsOpen = matchMedia("(max-width: 56rem)").matches ? 1 : 4;
Object.entries(GROUPS).forEach(([title, fields], i) => {
  const row = el("div", { className: "row" });
  const group = el("details", { open: i < groupsOpen }, el("summary", {}, title), row);
  // A comparison starts from the first day, so today has no part in it.
  if (title === "Today") group.dataset.view = "try";
  form.element.append(group);
  form.add(fields, row);
});
fixedForm.add([
  {
    name: "fixed",
    label: "Fixed price to compare",
    required: true,
    positive: true,
    at: ["/strategies/3/price"],
  },
]);
form.write(EXAMPLE);
fixedForm.write(EXAMPLE);

export function tryValues(values, source) {
  form.write(values);
  fixedForm.write(values);
  byId("plan-source").textContent = source;
}

export const showPlan = () => switchTo(updatePlan);
export const showComparison = () => switchTo(updateComparison);

function switchTo(updater) {
  // Only the open view follows the form, so the other must not finish late and blame a field.
  for (const region of Object.values(regions)) region.show();
  form.refresh();
  update = updater;
  update(0);
}

function updatePlan(delay) {
  regions.season.expire();
  regions.map.expire();
  regions.advice.load((signal) => advice(form.read(), signal), { delay, done: followPrice });
}

function followPrice(priced) {
  for (const [region, draw] of [
    [regions.season, season],
    [regions.map, priceMap],
  ]) {
    if (priced) region.load((signal) => draw(form.read(), signal));
    else region.show(note("Nothing to show until there is a price."));
  }
}

function updateComparison(delay) {
  const work = (signal) => comparison({ ...form.read(), ...fixedForm.read() }, signal);
  regions.comparison.load(work, { delay });
}
