export { samplePatch, weighCone } from "../geometry/patch";
export {
  addConeInertia,
  addFaceMoments,
  addPointMoments,
  edgeMoments,
  faceMoments,
  liftSolids,
} from "../quadrature/moments";
