// Between dates and the service's time, which counts time units from the season's start.
// A date is text such as 2026-10-05, and a time is milliseconds, both in UTC: so no day is short.

const DAY = 86_400_000;
const DAYS_IN = { hour: 1 / 24, day: 1, week: 7, month: 365.25 / 12 };

export const daysIn = (length, unit) => length * DAYS_IN[unit];
export const dateOf = (time) => new Date(time).toISOString().slice(0, 10);
export const timeAt = ({ start, unit }, t) => Date.parse(start) + Math.round(daysIn(t, unit) * DAY);

export function elapsed({ start, unit }, date) {
  return (Date.parse(date) - Date.parse(start)) / Math.round(DAYS_IN[unit] * DAY);
}

/** The number of the latest review, from 0. */
export const reviewsBy = (t, every) => Math.floor(t / every + 1e-9);

/** From 0 for Monday. */
export const weekday = (date) => (new Date(date).getUTCDay() + 6) % 7;

export function daysAgo(days) {
  const now = new Date();
  return dateOf(Date.UTC(now.getFullYear(), now.getMonth(), now.getDate() - days));
}
