// Numbers and times as people read them, in the browser's locale. What is unknown is a dash.

const formats = new Map();

function number(value, options) {
  const key = JSON.stringify(options);
  if (!formats.has(key)) formats.set(key, new Intl.NumberFormat(undefined, options));
  return value == null ? "–" : formats.get(key).format(value);
}

function inCurrency(currency) {
  return currency ? { style: "currency", currency } : { minimumFractionDigits: 2 };
}

/** A price that someone chose, such as 1.459, keeps all its digits. */
export function price(value, currency) {
  const chosen = value != null && Number(value.toFixed(4)) === value;
  const digits = chosen
    ? { maximumFractionDigits: 4 }
    : { maximumFractionDigits: Math.abs(value) < 1 ? 4 : 2 };
  return number(value, { ...inCurrency(currency), ...digits });
}

export function money(value, currency) {
  const digits = Math.abs(value) >= 100 ? 0 : 2;
  const fixed = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return number(value, { ...inCurrency(currency), ...fixed, signDisplay: "negative" });
}

/** For an axis, where 20.00 would be clutter. */
export function brief(value, currency) {
  const digits = { minimumFractionDigits: value % 1 ? 2 : 0, maximumFractionDigits: 4 };
  return number(value, { ...inCurrency(currency), ...digits });
}

export function units(value) {
  return number(value, { maximumFractionDigits: Math.abs(value) < 10 ? 2 : 0 });
}

export function percent(share, digits = 0) {
  const fixed = { minimumFractionDigits: digits, maximumFractionDigits: digits };
  return number(share, { style: "percent", ...fixed, signDisplay: "negative" });
}

export const count = (n, noun) => `${number(n, {})} ${noun}${n === 1 ? "" : "s"}`;

export function day(time, timeZone = "UTC", more = {}) {
  const options = { day: "numeric", month: "short", timeZone, ...more };
  return new Date(time).toLocaleDateString(undefined, options);
}

export const fullDay = (time) => day(time, "UTC", { weekday: "short", year: "numeric" });

export function moment(time, timeZone) {
  const options = { dateStyle: "medium", timeStyle: "short", timeZone };
  return time ? new Date(time).toLocaleString(undefined, options) : "–";
}
