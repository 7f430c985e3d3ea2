// Simulated seasons. The seed is fixed, so that a difference comes from an edit and not from luck.

import { call } from "../service/api.js";
import { parametersOf } from "./requests.js";

export const SEASONS = 2000;

export const STRATEGIES = {
  optimal: ["Optimal", "Allows for uncertain demand"],
  deterministic: ["Deterministic", "Plans as if demand were certain"],
  rounded: ["Rounded shortcut", "A formula's price, moved to the ladder"],
  fixed: ["Fixed price", "Never changes"],
};

export function simulate(values, strategies, signal) {
  const body = { parameters: parametersOf(values), strategies, paths: SEASONS, seed: 0 };
  return call("POST", "simulate", { body, signal });
}
