export { readDomainFile, readMeshFile, readProblemFile, runProblemFile } from "./input.ts";
export { writeMeshFile, writeResultFile } from "./output.ts";
export { SeriesWriter } from "./series.ts";
export { writeSystemFile } from "./export.ts";
export type { PetscSettings } from "./petsc/launch.ts";
export { solve } from "./petsc/solve.ts";
