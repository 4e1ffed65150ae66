/** The element of a problem that names none. */
import { PolytopalError } from "../errors.ts";
import { indicesWhere, sizeAt } from "../lists.ts";
import { orientHexahedra } from "../mesh/logical-grid.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { refusal } from "./choose.ts";
import { directSerendipity } from "./direct-serendipity.ts";
import type { Element } from "./element.ts";
import { lagrange } from "./lagrange.ts";
import { hexahedralBasis } from "./solid/direct.ts";
import { vem } from "./vem.ts";

/** The 27-point rule, which passes the quadratic patch test on any hexahedron with flat faces. */
const HEXAHEDRON_RULE_DEGREE = 5;
/** The stiffness matrix's entries per hexahedron of order 2: 12 rows, with an average of 174 each. */
const ENTRIES_PER_HEXAHEDRON = 2088;

/** Virtual elements are too stiff in bending and torsion on a few layers of hexahedra, so those get the classical element. */
export function chooseLinearElement(mesh: Mesh): Element {
  return mesh.dimension === 3 && !refusal(lagrange(), mesh) ? lagrange() : vem();
}

function isOrientable(mesh: Mesh): boolean {
  try {
    orientHexahedra("directSerendipity", mesh);
    return true;
  } catch (error) {
    if (error instanceof PolytopalError && error.code === "unsupported") return false;
    throw error;
  }
}

/** An upper estimate of the entries of a solid's stiffness matrix at order 2. */
function estimateEntryCount(mesh: Mesh): number {
  if (mesh.dimension === 3) return ENTRIES_PER_HEXAHEDRON * mesh.cellCount;
  let count = 0;
  for (let cell = 0; cell < mesh.cellCount; cell++) count += (4 * sizeAt(mesh.cells, cell) + 2) ** 2;
  return count;
}

/**
 * Returns an element of order 2 for a solid on a plane mesh or on hexahedra with flat faces, and else a linear one.
 * `warn` is told of tetrahedra, and if order 2 is given up for a cell's size or for more than `maxEntryCount` matrix entries.
 */
export function chooseQuadraticElement(mesh: Mesh, maxEntryCount: number, warn: (message: string) => void): Element {
  const element: Element =
    mesh.dimension === 2
      ? vem({ order: 2 })
      : {
          ...directSerendipity(),
          discretise: (hexahedra) => hexahedralBasis(hexahedra, 2, "smooth", 0, HEXAHEDRON_RULE_DEGREE),
        };
  const unsupportedReason = refusal(element, mesh);
  if (mesh.dimension === 3 && (unsupportedReason || !isOrientable(mesh))) {
    if (2 * indicesWhere(mesh.cellCount, (cell) => sizeAt(mesh.cells, cell) === 4).length > mesh.cellCount)
      warn(
        "tetrahedra have only order 1, which is too stiff in bending, near a Poisson's ratio of 0.5 and in plastic flow; hexahedra with flat faces have order 2",
      );
    return chooseLinearElement(mesh);
  }
  if (!unsupportedReason && estimateEntryCount(mesh) <= maxEntryCount) return element;
  const cause = unsupportedReason ?? `order 2 on ${mesh.cellCount} cells would not fit in memory`;
  warn(`the element is of order 1, which is stiffer in bending, since ${cause}`);
  return chooseLinearElement(mesh);
}
