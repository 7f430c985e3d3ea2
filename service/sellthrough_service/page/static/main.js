// Wires the views to their tabs.

import { startFile } from "./file/view.js";
import { showComparison, showPlan, tryValues } from "./plan/view.js";
import { showProducts } from "./products/view.js";
import { startTabs } from "./ui/tabs.js";

const openTab = startTabs({ try: showPlan, compare: showComparison, products: showProducts });

startFile((values, source) => {
  tryValues(values, source);
  openTab("try");
});
