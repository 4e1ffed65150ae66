export { foundAggregates, joinAggregates } from "../sparse/aggregate";
export { prepareSweeps, prolong, restrict, sweepBackward, sweepForward, sweptResidual } from "../sparse/cycle";
export { galerkinRows } from "../sparse/galerkin";
export { describeLevel, describeTransfer } from "../sparse/level";
export { addGrams, factorGrams, prolongatorRows, transposeRows } from "../sparse/prolongator";
