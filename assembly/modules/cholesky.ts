// Listing completePanel and update keeps them out of factorPanels, whose one long call the engine cannot optimise.
export { completePanel, factorPanels, update } from "../sparse/cholesky";
export { describeSchedule, listUpdates } from "../sparse/schedule";
export { backSubstitute, forwardSubstitute } from "../sparse/substitute";
