import { type RaceReport, runRaces } from "../../../bench/browser.ts";

runRaces((report: RaceReport) => postMessage(report));
