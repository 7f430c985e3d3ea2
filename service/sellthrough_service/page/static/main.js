// Wires the views to their tabs.

import { startFile } from "./file/view.js";
import { showComparison, showPlan, tryValues } from "./plan/view.js";
import { showProducts } from "./products/view.js";
import { startTabs } from "./ui/tabs.js";
import { chosenPlan } from "./week/plans.js";
import { showResults } from "./week/results.js";
import { showWeek } from "./week/view.js";

const views = {
  week: showWeek,
  results: showResults,
  try: showPlan,
  compare: showComparison,
  products: showProducts,
};
const openTab = startTabs(views, async () =>
  (await chosenPlan().catch(() => null)) ? "week" : "try",
);

startFile((values, source) => {
  tryValues(values, source);
  openTab("try");
});
