export { mixedForm, projectCells } from "../mixed/form";
export { balanceCells, exportSystems, integrateFluxErrors, sampleDivergence } from "../mixed/results";
