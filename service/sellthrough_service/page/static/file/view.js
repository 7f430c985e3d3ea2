// "Bring a file": read it, fit it, replay it, save it.

import { call, fault } from "../service/api.js";
import { byId } from "../ui/dom.js";
import { acceptFiles } from "../ui/files.js";
import { Form } from "../ui/form.js";
import { plain } from "../ui/notices.js";
import { Region, TYPING_MS } from "../ui/region.js";
import { backtest, BACKTEST_FIELDS, replay } from "./backtest.js";
import { fitted, reading } from "./fit.js";
import { FileOptions } from "./options.js";
import { startSaving } from "./saving.js";

const MOST_MIB = 64;
const POINTS = 500;

const chooser = byId("chooser");
const picker = byId("series");
const options = new FileOptions("file-form", () => read(TYPING_MS));
const replayForm = new Form("backtest-form", () => runBacktest(TYPING_MS)).add(BACKTEST_FIELDS);
const regions = {
  reading: new Region("reading", "Reading", [options, { blame: blameFile }]),
  backtest: new Region("backtest", "Replaying", [replayForm]),
};
let files, calibration, replayed, offerToSave;

/** `tryIt(values, source)` opens a saved set in "Try it". */
export function startFile(tryIt) {
  offerToSave = startSaving(tryIt);
  acceptFiles(byId("file"), takeFile);
  picker.onchange = showSeries;
}

function takeFile(chosen) {
  files = chosen;
  options.reset();
  replayForm.write({});
  read(0);
}

function blameFile({ pointer, detail }) {
  if (pointer && !pointer.startsWith("/history")) return null;
  byId("file-error").textContent = plain(detail);
  chooser.ariaInvalid = true;
  return "Sales export";
}

function read(delay) {
  byId("fitted").hidden = true;
  byId("file-error").textContent = "";
  chooser.ariaInvalid = false;
  regions.backtest.show();
  regions.reading.load(calibrate, { delay, done: (succeeded) => succeeded && showFits() });
}

async function calibrate(signal) {
  const [file, another] = files;
  if (!file || another) throw fault("", "Choose one file");
  if (file.size > MOST_MIB * 2 ** 20) throw fault("", `The file is over ${MOST_MIB} MiB`);
  const query = { ...options.query(), points: POINTS };
  const answer = await call("POST", "calibrate", { body: file, query, signal });
  signal.throwIfAborted();
  calibration = answer;
  return reading(file.name, answer);
}

function showFits() {
  const before = picker.value;
  picker.replaceChildren(
    ...calibration.series.map(({ id, warnings }) => {
      return new Option(warnings.length ? `${id} (has warnings)` : id, id, false, id === before);
    }),
  );
  byId("fitted").hidden = false;
  runBacktest(0);
  showSeries();
}

function showSeries() {
  const fit = calibration.series[picker.selectedIndex];
  const points = calibration.points.find(({ id }) => id === fit.id);
  byId("fit").replaceChildren(fitted(fit, points, calibration.time_unit));
  offerToSave(fit, calibration);
  if (replayed) regions.backtest.show(backtest(replayed, fit.id));
}

function runBacktest(delay) {
  replayed = null;
  const work = async (signal) => {
    const answer = await replay(files[0], options.query(), replayForm.read(), signal);
    signal.throwIfAborted();
    replayed = answer;
    return backtest(answer, picker.value);
  };
  regions.backtest.load(work, { delay });
}
