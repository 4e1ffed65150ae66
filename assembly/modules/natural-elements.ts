export { differencesForm, tabulateCorners } from "../elements/differences";
export { tabulateBetweenNodes, tabulateNatural, tabulateNaturalFacets } from "../elements/natural";
