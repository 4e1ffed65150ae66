export { bisect, dissect } from "../sparse/dissection";
export { describeGraph, listNeighbours, markTwins } from "../sparse/graph";
export { eliminateNodes, startElimination } from "../sparse/minimum-degree";
export { describeFactor, findPanels, listPanelRows, placeEntries } from "../sparse/panels";
export { columnCounts, eliminationTree, postorder, sumUpTree } from "../sparse/tree";
