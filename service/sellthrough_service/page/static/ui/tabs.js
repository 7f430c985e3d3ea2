// Tabs that arrow keys move between. The open one is in the URL, so that it survives a reload.

import { byId } from "./dom.js";

/**
 * `shown` has a function to call as each view opens, and `home` resolves to the view to begin on.
 * Gives a function that opens one by name.
 */
export function startTabs(shown, home) {
  const tabs = [...document.querySelectorAll("[role=tab]")];
  const nameOf = (tab) => tab.id.replace("tab-", "");

  function select(chosen) {
    const panel = byId(chosen.getAttribute("aria-controls"));
    panel.setAttribute("aria-labelledby", chosen.id);
    for (const tab of tabs) {
      tab.ariaSelected = tab === chosen;
      tab.tabIndex = tab === chosen ? 0 : -1;
    }
    for (const one of document.querySelectorAll("[role=tabpanel]")) one.hidden = one !== panel;
    for (const part of document.querySelectorAll("[data-view]")) {
      part.hidden = part.dataset.view !== nameOf(chosen);
    }
    shown[nameOf(chosen)]?.();
  }

  function open(tab) {
    history.replaceState(null, "", `#${nameOf(tab)}`);
    select(tab);
    tab.focus();
  }

  tabs.forEach((tab, i) => {
    tab.onclick = () => open(tab);
    tab.onkeydown = (event) => {
      const to = { ArrowLeft: i - 1, ArrowRight: i + 1, Home: 0, End: -1 }[event.key];
      if (to === undefined || event.altKey) return;
      event.preventDefault();
      open(tabs.at(to % tabs.length));
    };
  });
  const named = () => byId(`tab-${location.hash.slice(1)}`);
  window.onhashchange = async () => {
    const fallback = named() ?? byId(`tab-${await home()}`);
    select(named() ?? fallback);
  };
  window.onhashchange();
  return (name) => open(byId(`tab-${name}`));
}
