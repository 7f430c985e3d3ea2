// Taking a file from the user, and giving them one.

import { el } from "./dom.js";

/**
 * Calls `take(files)` with what is chosen in a view's `.drop`. The whole view takes a drop, since a
 * near miss would have the browser open the file.
 */
export function acceptFiles(view, take) {
  const chooser = view.querySelector(".drop input");
  const over = (isOver) => view.querySelector(".drop").classList.toggle("over", isOver);
  chooser.onchange = () => take([...chooser.files]);
  // Otherwise a file that was corrected and chosen again would not count as a change.
  chooser.onclick = () => (chooser.value = "");
  view.ondragleave = () => over(false);
  view.ondragover = (event) => {
    event.preventDefault();
    over(true);
  };
  view.ondrop = (event) => {
    event.preventDefault();
    over(false);
    if (!event.dataTransfer.files.length) return;
    chooser.files = event.dataTransfer.files;
    chooser.onchange();
  };
}

export function saveAs(name, blob) {
  const href = URL.createObjectURL(blob);
  el("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}
