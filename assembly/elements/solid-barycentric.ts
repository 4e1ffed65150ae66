import { restoreLinearPrecision } from "../basis/linear-precision";
import { solidMeanValue } from "../basis/solid-mean-value";
import { solidWachspress, solidWachspressAnywhere } from "../basis/solid-wachspress";
import { Doubles, even } from "../dense/arrays";
import { addScaled, dot, multiplySymmetric } from "../dense/products";
import { releaseScratch, scratchMark, scratchZeros } from "../dense/scratch";
import { cellPolyhedron, Polyhedron } from "../geometry/polyhedron";
import { vector, vectorAt } from "../geometry/vector";
import { openAt, openOnPolyhedron } from "../quadrature/polyhedron";
import { Rule } from "../quadrature/rule";
import { Batch, Purpose } from "../table/batch";
import { Integration, makeConsistent } from "../table/consistency";
import { Status } from "../table/status";
import { Table } from "../table/table";

/** Whether every vertex is on the planes of its faces to round-off, on which linear precision rests. */
function isExactlyFlat(polyhedron: Polyhedron): bool {
  for (let face = 0; face < polyhedron.faceCount; face++) {
    const area = polyhedron.faceArea(face),
      centre = polyhedron.faceCentre(face),
      limit = 1e-13 * area.along(polyhedron.centre, centre);
    if (area.dot(area) < 1e-6 * polyhedron.volume * polyhedron.centre.length) return false;
    for (let k = 0; k < polyhedron.ringSize(face); k++)
      if (abs(area.along(centre, polyhedron.point(polyhedron.ring(face)[k]))) > limit) return false;
  }
  return true;
}

/**
 * Where a vertex's faces nearly share a line, as in Voronoi cells, its function is a thin layer that no point sees, and
 * its value would drift. So each vertex gets the stabilisation of virtual elements, (I − Π)ᵀ D (I − Π), to the extent that
 * the rule misses its mean gradient: D is their scale times the defect over the root mean square of the ḡ.
 */
function restrainHiddenVertices(batch: Batch, polyhedron: Polyhedron, means: Doubles, table: Table): Doubles {
  const n = table.size,
    width = even(n),
    volume = polyhedron.volume,
    rows = scratchZeros(n * width),
    matrix = batch.take(n * n);
  const scale = (volume * sqrt(<f64>n * dot(means, means, 3 * n))) / 3;
  for (let c = 0; c < n; c++) {
    const defect = vectorAt(means, c).times(1),
      spoke = polyhedron.point(c).minus(polyhedron.centre);
    defect.add(
      -1 / volume,
      vector(
        dot(table.weights, table.gradient(c, 0), table.stride),
        dot(table.weights, table.gradient(c, 1), table.stride),
        dot(table.weights, table.gradient(c, 2), table.stride),
      ),
    );
    const root = sqrt(scale * defect.length),
      share = 1 / <f64>n;
    for (let a = 0; a < n; a++) rows[a * width + c] = -root * (share + vectorAt(means, a).dot(spoke));
    rows[c * width + c] += root;
  }
  multiplySymmetric(matrix, rows, rows, n, width);
  return matrix;
}

/** Wachspress elements (Manzini, Russo and Sukumar 2014). Their mean gradients take the vertex weights of the faces' fans. */
export function tabulateSolidWachspress(batch: Batch, rule: Rule, integration: Integration): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const polyhedron = cellPolyhedron(batch.cells, batch.items[i]),
      means = polyhedron.meanGradients(),
      table = openOnPolyhedron(batch, i, polyhedron, rule);
    if (batch.purpose == Purpose.Samples) solidWachspressAnywhere(polyhedron, table);
    else solidWachspress(polyhedron, table);
    if (batch.purpose == Purpose.Samples || !isExactlyFlat(polyhedron))
      restoreLinearPrecision(polyhedron, means, table);
    if (batch.forAssembly && integration != Integration.Plain) {
      const restraint = restrainHiddenVertices(batch, polyhedron, means, table);
      makeConsistent(batch, table, means, polyhedron.volume, integration);
      if (table.stabilisation.exists) addScaled(restraint, 1, table.stabilisation, table.size * table.size);
      table.stabilisation = restraint;
    }
    releaseScratch(mark);
  }
  return Status.Done;
}

/** Mean value coordinates at the caller's points. */
export function sampleSolidMeanValue(batch: Batch): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const polyhedron = cellPolyhedron(batch.cells, batch.items[i]),
      table = openAt(batch, i, polyhedron.origin, 0);
    solidMeanValue(polyhedron, table);
    restoreLinearPrecision(polyhedron, polyhedron.meanGradients(), table);
    releaseScratch(mark);
  }
  return Status.Done;
}
