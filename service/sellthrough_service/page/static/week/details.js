// An opened row: its sizes, its sales, its likely prices, and a price of the planner's own.

import { call } from "../service/api.js";
import { GREY, ORANGE, chart, dots, line } from "../ui/chart.js";
import { el, note, table } from "../ui/dom.js";
import { Form } from "../ui/form.js";
import { brief, money, price, units } from "../ui/format.js";
import { Region, TYPING_MS } from "../ui/region.js";

const RULES = {
  ladder: "it is not one of the discounts allowed",
  markdown_only: "prices may only go down",
  min_step: "the change is too small",
  max_step: "the change is too large",
  max_changes: "the style has had all its changes",
  min_hold: "today’s price has not stood long enough",
  frozen: "prices are frozen now",
  floor_at_cost: "it is below cost",
};
let opened = 0;

export function showDetails(cell, path, run, plan, item, decide) {
  const id = `item-${++opened}`;
  cell.append(el("div", { id }));
  if (!item.held_out) addOverride(cell, id, path, run, item, decide);
  new Region(id, "Loading").load(async (signal) => {
    const found = await call("GET", `${path}/item`, { query: { series: item.series }, signal });
    const parts = [sizes(found), sales(found, run), prices(found, run, plan.review_every ?? 1)];
    return [
      el("div", { className: "pair" }, parts),
      found.approval?.note && note(`Note: ${found.approval.note}`),
    ];
  });
}

function sizes({ members }) {
  const rows = members.map((one) => [
    one.name || "All",
    units(one.stock),
    units(Math.round(one.expected_leftover)),
  ]);
  return el(
    "div",
    {},
    el("h3", {}, "Sizes and stores"),
    table("Sizes and stores", ["Size or store", "Stock", "Left at the end"], rows, ""),
  );
}

const timeAxis = (run) => ({
  title: `${run.time_unit}s from now`,
  format: units,
  ticks: { precision: 0 },
});

function sales(item, run) {
  const points = item.sales.map(({ t, sold }) => [t, sold]);
  return chart({
    title: "Units sold",
    summary: `The latest are ${units(points.at(-1)?.[1])}.`,
    x: timeAxis(run),
    y: { format: units, min: 0 },
    datasets: [line("Sold", points, undefined, { pointRadius: 3 })],
    headings: ["From now", "Price", "Sold"],
    rows: item.sales.map((row) => [units(row.t), price(row.price, run.currency), units(row.sold)]),
  });
}

function prices(item, run, every) {
  const charged = [...item.sales.map((row) => [row.t, row.price]), [0, item.current_price]];
  const likely = [item.price, ...item.path].map((one, review) => [review * every, one]);
  return chart({
    title: "Likely prices",
    summary: `It is likely to end at ${price(likely.at(-1)[1], run.currency)}.`,
    x: timeAxis(run),
    y: { format: (value) => brief(value, run.currency), min: 0 },
    datasets: [
      dots("Advised", likely.slice(0, 1)),
      line("So far", charged, GREY, { stepped: "before" }),
      line("Likely", likely, ORANGE, { stepped: "before", borderDash: [6, 4] }),
    ],
    headings: ["From now", "Price"],
    rows: likely.map(([t, one]) => [units(t), price(one, run.currency)]),
  });
}

function addOverride(cell, id, path, run, item, decide) {
  cell.append(
    el("form", { id: `${id}-own`, className: "actions" }),
    el("div", { id: `${id}-cost`, ariaLive: "polite" }),
  );
  const form = new Form(
    `${id}-own`,
    () => appraise(TYPING_MS),
    () => appraise(0, decide),
  );
  const cost = new Region(`${id}-cost`, "Working it out", [form]);
  form.add([
    {
      name: "price",
      label: "Your own price",
      required: true,
      positive: true,
      at: ["/items/0/price"],
    },
    { name: "note", label: "Note", type: "text" },
  ]);
  form.element.append(el("button", {}, "Use this price"));

  function appraise(delay, then) {
    const work = async (signal) => {
      const verdict = { series: item.series, action: "override", ...form.read() };
      const body = { items: [verdict], preview: true };
      const [found] = (await call("POST", `${path}/approvals`, { body, signal })).items;
      await then?.(verdict);
      const amount = money(Math.abs(found.cost), run.currency);
      const broken =
        found.breaks &&
        el("strong", { className: "error" }, ` It breaks a rule: ${RULES[found.breaks]}.`);
      return el(
        "p",
        {},
        `This price is expected to earn ${amount} ${found.cost < 0 ? "more" : "less"} than the advice.`,
        broken,
      );
    };
    cost.load(work, { delay });
  }
}
