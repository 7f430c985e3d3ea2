// The API key, kept for this tab only.

import { byId } from "../ui/dom.js";

const ITEM = "sellthrough-key";
let asking = null;

export function storedKey() {
  return sessionStorage.getItem(ITEM);
}

/** Resolves to whether a key was given. Requests that are refused together share one prompt. */
export function askForKey(refusal) {
  asking ??= new Promise((resolve) => {
    const dialog = byId("key-dialog");
    const input = byId("key");
    byId("key-error").textContent = refusal;
    input.ariaInvalid = Boolean(refusal);
    dialog.returnValue = "";
    dialog.onclose = () => {
      const given = dialog.returnValue === "use";
      if (given) sessionStorage.setItem(ITEM, input.value.trim());
      input.value = "";
      asking = null;
      resolve(given);
    };
    dialog.showModal();
  });
  return asking;
}
