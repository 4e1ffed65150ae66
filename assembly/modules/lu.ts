export { addRemainder, closeFront, loadFront, openFront, takePivots, updateFront } from "../sparse/front";
export { equilibrate, solveLower, solveUpper } from "../sparse/lu";
