import { diffusion, type Element, type Mesh, solve } from "../../src/index.ts";

/** Poisson's equation with the source and the Dirichlet data of a known solution. */
export const solvePoisson = (mesh: Mesh, element: Element, exact: string) =>
  solve({ mesh, element, physics: diffusion(), exact, manufactured: true });

export const poissonErrors = (mesh: Mesh, element: Element, exact: string) =>
  solvePoisson(mesh, element, exact).errors();
