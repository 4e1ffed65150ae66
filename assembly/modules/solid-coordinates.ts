export { sampleSolidMeanValue, tabulateSolidWachspress } from "../elements/solid-barycentric";
export { tabulateSolidHarmonic } from "../elements/solid-harmonic";
