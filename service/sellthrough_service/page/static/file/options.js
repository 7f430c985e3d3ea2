// How to read a file. An option stays out of sight until the service asks for it.

import { CURVES } from "../plan/fields.js";
import { Form } from "../ui/form.js";

const column = (name, label, hint) => ({ name, label, hint, type: "text" });
const choice = (name, label, options) => ({
  name,
  label,
  type: "select",
  options: { "": "Work it out", ...options },
});

const OPTIONS = [
  column("date", "Column of dates"),
  column("price", "Column of prices"),
  column("sold", "Column of units sold"),
  column("revenue", "Column of revenue"),
  column("discount", "Column of discounts still to take off", "Or none"),
  choice("discount_is", "A discount is", {
    percent: "A percentage",
    each: "Money off each unit",
    total: "Money off the row's total",
  }),
  column("stock", "Column of stock", "Or none"),
  choice("stock_at", "The stock was counted", {
    opening: "Before the row's sales",
    closing: "After the row's sales",
  }),
  column("series", "Columns that name a product", "With commas between, or none"),
  column("member", "Columns of sizes or stores that share a price", "With commas between, or none"),
  column("category", "Column of categories", "Or none"),
  column("list_price", "Column of full prices", "Or none"),
  column("cost", "Column of unit costs", "Or none"),
  column("where", "Rows to keep", "Such as Status=paid|shipped; Store!=web"),
  column("returns", "Rows that are returns", "Such as Type=R"),
  column("features", "Columns of promotions and the like", "With commas between"),
  choice("date_order", "Order of dates", {
    dmy: "Day, month, year",
    mdy: "Month, day, year",
    ymd: "Year, month, day",
  }),
  column("timezone", "The shop's time zone", "Such as Europe/Oslo"),
  column("year_starts", "First day of a fiscal year", "Such as 2024-02-04"),
  choice("decimal", "Decimal mark", { point: "Point: 1,234.50", comma: "Comma: 1.234,50" }),
  choice("period", "Add sales up by", { hour: "Hour", day: "Day", week: "Week", month: "Month" }),
  choice("rows", "Each row is", { periods: "A period's total", lines: "One sale at the till" }),
  choice("separator", "Between columns", {
    comma: "Comma",
    semicolon: "Semicolon",
    tab: "Tab",
    pipe: "Upright bar",
  }),
  column("sheet", "Sheet"),
  column("encoding", "Text encoding", "Such as cp1250"),
];
const FITTING = [
  choice("elasticity", "If prices hardly changed", { "{}": "Assume a typical response to price" }),
  { name: "kind", label: "Shape of the curve", type: "select", options: CURVES },
];

export class FileOptions extends Form {
  #asked = new Set();

  constructor(id, changed, { fits = true, submitted = changed } = {}) {
    super(id, changed, submitted);
    const shown =
      ({ name }) =>
      (values) =>
        values.all || this.#asked.has(`/${name}`) || ![null, "exponential"].includes(values[name]);
    this.add([{ name: "all", label: "Show every option", type: "checkbox" }]);
    const options = fits ? [...OPTIONS, ...FITTING] : OPTIONS;
    this.add(options.map((option) => ({ ...option, when: shown(option) })));
  }

  /** What settled one file could misread the next. */
  reset() {
    this.#asked.clear();
    this.write({});
    this.element.hidden = false;
  }

  blame(fault) {
    this.#asked.add(fault.pointer.replace(/\/\d+$/, ""));
    return super.blame(fault);
  }

  query() {
    const { all, series, member, features, where, ...rest } = this.read();
    const names = (text, between = ",") =>
      text
        ?.split(between)
        .map((name) => name.trim())
        .filter(Boolean);
    return {
      ...rest,
      series: names(series),
      member: names(member),
      features: names(features),
      where: names(where, ";"),
    };
  }
}
