// Which stored plan the planner is working on.

import { call } from "../service/api.js";

const ITEM = "sellthrough-plan";

export const pathOf = (name) => `plans/${encodeURIComponent(name)}`;
export const choose = (name) => localStorage.setItem(ITEM, name);

/** With the `names` of them all. Null if there is none. */
export async function chosenPlan(signal) {
  const { items } = await call("GET", "plans", { query: { limit: 1000 }, signal });
  const plan = items.find(({ name }) => name === localStorage.getItem(ITEM)) ?? items[0];
  return plan ? { ...plan, names: items.map(({ name }) => name) } : null;
}
