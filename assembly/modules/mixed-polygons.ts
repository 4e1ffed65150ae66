export { tabulateMixedPolygons } from "../mixed/polygon";
