export { balanceCells, edgeMoments } from "../volumes/balance";
export { tabulatePoints, tabulateRectangles, tabulateTestedEdges } from "../volumes/element";
