import { dirname, resolve } from "node:path";
import { withPlace } from "../errors.ts";
import { readDomain, type ReadDomainOptions } from "../io/geojson.ts";
import { readMesh } from "../io/read-mesh.ts";
import type { TouchingOptions } from "../mesh/bodies.ts";
import type { Domain } from "../mesh/domain/domain.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { anyObject, check } from "../options.ts";
import { parseProblem, type ProblemFile } from "../problem/parse.ts";
import type { FileReader } from "../problem/resolve.ts";
import { type Run, type RunOptions, runProblem } from "../problem/run.ts";
import { readBytes } from "./files.ts";
import { protectInput } from "./output.ts";
import type { PetscSettings } from "./petsc/launch.ts";
import { solve } from "./petsc/solve.ts";

/** Reads a mesh in the format that the extension names. */
export function readMeshFile(path: string, options: TouchingOptions = {}): Mesh {
  check("readMeshFile", anyObject, options);
  return readMesh(readBytes(path), { ...options, name: path, readFile: readBytes });
}

/** Reads the polygons of a GeoJSON file. */
export function readDomainFile(path: string, options: ReadDomainOptions = {}): Domain {
  return readDomain(readBytes(path), { name: path, ...options });
}

export function readProblemFile(path: string): ProblemFile {
  return parseProblem(readBytes(path), path);
}

/** Reads paths relative to the folder of a file, and refuses those that are about to be overwritten. */
export function readerBeside(path: string, outputs: readonly string[] = []): FileReader {
  return (relative) => {
    const input = resolve(dirname(path), relative.replaceAll("\\", "/"));
    protectInput(input, outputs);
    return readBytes(input);
  };
}

/** Reads and runs a problem file. */
export function runProblemFile(path: string, settings: RunOptions & { readonly petsc?: PetscSettings } = {}): Run {
  check("options", anyObject, settings);
  const { petsc, ...options } = settings,
    file = readProblemFile(path);
  return withPlace(path, () =>
    runProblem(file, { readFile: readerBeside(path), solveOnPetsc: (problem) => solve(problem, petsc), ...options }),
  );
}
