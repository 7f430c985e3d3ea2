// From the form's values to what the API takes.

import { fault } from "../service/api.js";
import { daysIn, elapsed, weekday } from "./calendar.js";

const MOST_DAYS = 400;

const share = (percent) => (percent == null ? null : percent / 100);

/** The service warns of a state that no rule reads. */
export function needsCurrentPrice(v) {
  const binds = v.markdownOnly || v.minStep || v.maxStep || v.changeCost || v.frozen;
  return Boolean(v.ladder && (binds || v.maxChanges != null || v.minHold > 1));
}

export function parametersOf(v) {
  if (v.ladder && !v.review) throw fault("/review", "Fill this in: a ladder needs reviews");
  return {
    demand: {
      kind: v.kind,
      reference_price: v.usualPrice,
      reference_demand: v.usualSales,
      elasticity: v.elasticity,
    },
    horizon: v.length,
    initial_stock: v.opening,
    disposal_cost: -(v.salvage ?? 0),
    min_price: v.minPrice ?? 0,
    max_price: v.maxPrice,
    volatility: share(v.drift) ?? 0,
    sales_noise: share(v.noise) ?? 0,
    initial_uncertainty: share(v.forecastError) ?? 0,
    dynamics: v.trend || v.pullBack ? dynamicsOf(v) : null,
    whole_units: v.wholeUnits,
    seasonality: (v.weekdays || v.year) && seasonOf(v),
    prices_seen: v.tried && { min: Math.min(...v.tried), max: Math.max(...v.tried) },
    review_every: v.review,
    rules: v.ladder && {
      ladder: v.ladder,
      markdown_only: v.markdownOnly,
      max_changes: v.maxChanges,
      min_hold: v.minHold,
      min_step: share(v.minStep),
      max_step: share(v.maxStep),
      change_cost: v.changeCost ?? 0,
      frozen: v.frozen,
      target_sell_through: v.target && { share: share(v.target), penalty: v.penalty },
    },
  };
}

export function stateOf(v) {
  const t = elapsed(v, v.today);
  if (t < 0) throw fault("/today", "is before the season's first day");
  if (t > v.length) throw fault("/today", "is after the season's last day");
  const past = { current_price: v.current, changes_made: v.changes, held_for: v.held };
  return { t, s: v.stock, g: share(v.level), ...past };
}

function dynamicsOf({ trend, pullBack }) {
  return { drift: share(trend) ?? 0, mean_reversion: share(pullBack) ?? 0 };
}

function seasonOf(v) {
  const slices = v.weekdays ? dailyPattern(v) : Array(Math.min(Math.ceil(v.length), MOST_DAYS)).fill(1);
  const year = v.year ?? [1];
  const period = (i) => Math.floor(((i + 0.5) * v.length) / slices.length);
  return slices.map((value, i) => value * year[period(i) % year.length]);
}

function dailyPattern({ weekdays, start, length, unit }) {
  if (weekdays.length !== 7) throw fault("/weekdays", "needs seven numbers, from Monday to Sunday");
  const days = daysIn(length, unit);
  if (!Number.isInteger(days) || days > MOST_DAYS) {
    throw fault("/length", `must be whole days, at most ${MOST_DAYS}, when weekdays differ`);
  }
  return Array.from({ length: days }, (_, i) => weekdays[(weekday(start) + i) % 7]);
}
