export { interpolatePoints, listCoordinates } from "../natural/interpolate";
export { describeLocator } from "../natural/locate";
export { describeScheme } from "../natural/scheme";
export { estimateSlopes } from "../natural/slopes";
export { isScattered, sortPoints, unsort } from "../natural/sort";
export { describeTriangulation } from "../natural/triangulation";
export { laplaceInSpace } from "../natural/solid";
