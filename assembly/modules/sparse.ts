export {
  advance,
  copyDiagonal,
  diagonalEnergy,
  dotRows,
  invertDiagonal,
  largestTerms,
  multiply,
  multiplyRows,
  redirect,
  residualRows,
  scaleEntries,
} from "../sparse/iterate";
export { describeMatrix } from "../sparse/matrix";
