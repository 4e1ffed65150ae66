export { describeCells, describeFaces } from "../geometry/cells";
export { batchBytes, batchPointCount, failedItem, gatherPoints, setField, startBatch } from "../table/batch";
export { subtractCellForces } from "../table/cell-residual";
export { condense, recoverInterior } from "../table/condense";
export { tabulateEdges } from "../table/edges";
export { exportShapes } from "../table/export";
export { listCellsOfNodes, patternRows } from "../table/pattern";
export { integrateErrors, sampleFunction } from "../table/sample";
export { scatter, scatterResidual } from "../table/scatter";
