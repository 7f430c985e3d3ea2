// Calls a service through types generated from openapi.yaml. Usage: node shop.js URL
import createClient from "openapi-fetch";
import type { paths } from "./api.js";

declare const process: { argv: string[] };
const client = createClient<paths>({ baseUrl: process.argv[2] });

const one = await client.POST("/price", {
  body: {
    parameters: { demand: { kind: "linear", q1: 2, q2: 1 }, horizon: 1 },
    t: 0,
    s: 0.25,
  },
});
const batch = await client.POST("/prices", {
  body: {
    parameter_set: "paper",
    policy: "deterministic",
    items: [
      { t: 0, s: 0.5 },
      { t: 2, s: 0.5 },
    ],
  },
});
const set = await client.GET("/parameter-sets/{name}", { params: { path: { name: "paper" } } });
const unknown = await client.POST("/price", { body: { parameter_set: "hat", t: 0, s: 1 } });
const history = Array.from({ length: 30 }, (_, t) => ({
  t,
  price: 1 + (t % 2),
  sold: 4000 / (1 + (t % 2)) ** 2 + (t % 3),
}));
const fitted = await client.POST("/calibrate", { body: { history, kind: "isoelastic" } });
const replayed = await client.POST("/backtest", {
  params: { query: { horizon: 4 } },
  headers: { "Content-Type": "text/csv" },
  body: ["week,price,sold", ...history.map((row) => Object.values(row).join())].join("\n"),
  bodySerializer: (text) => text,
});

console.log(
  JSON.stringify({
    price: one.data?.price,
    batch: batch.data?.items.map((item) => ("error" in item ? item.error.status : item.price)),
    volatility: set.data?.parameters.volatility,
    refusal: unknown.error?.errors[0].pointer,
    elasticity: fitted.data?.series[0].diagnostics.elasticity,
    horizon: replayed.data?.horizon,
  }),
);
