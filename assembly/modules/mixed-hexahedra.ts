export { faceProjection, tabulateMultipliers } from "../mixed/face";
export { tabulateMixedHexahedra } from "../mixed/hexahedron";
export { describeSolidSpace } from "../mixed/settings";
