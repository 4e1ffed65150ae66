// Mixed spaces on hexahedra: those of Arbogast and Tao (2019), and the mapped ones that they improve on.
import { Ints } from "../dense/arrays";
import { releaseScratch, scratch, scratchInts, scratchMark } from "../dense/scratch";
import { Hexahedron, hexahedronOf, logicalCorners } from "../geometry/hexahedron";
import { pointOf } from "../quadrature/polyhedron";
import { Rule } from "../quadrature/rule";
import { Batch, Purpose } from "../table/batch";
import { openFluxes } from "../table/fluxes";
import { Status } from "../table/status";
import { join, openMoments } from "./joining";
import { addPolynomials, Mapping, mappingAt } from "./piola";
import { Settings } from "./settings";
import { sideOf, Sides } from "./sides";
import { addSupplements, supplementMoments } from "./supplements";

/** Opens the table of item i at the caller's points or the rule's. */
function openMapped(batch: Batch, i: i32, hexahedron: Hexahedron, rule: Rule): Mapping {
  const origin = hexahedron.origin,
    isSampled = batch.purpose == Purpose.Samples;
  const table = isSampled
    ? batch.openSamples(i, origin.x, origin.y, origin.z)
    : batch.open(i, rule.count, origin.x, origin.y, origin.z, !batch.forAssembly);
  const stride = table.stride,
    reference = scratch(3 * stride);
  for (let q = 0; isSampled && q < stride; q++) {
    const point = hexahedron.referenceOf(pointOf(table, q));
    for (let k = 0; k < 3; k++) reference[k * stride + q] = point[k];
  }
  if (isSampled) return mappingAt(hexahedron, reference, stride);
  reference.fill(3 * stride, 0.5);
  for (let k = 0; k < 3; k++) reference.from(k * stride).copy(rule.coordinate(k), rule.count);
  const points = mappingAt(hexahedron, reference, stride);
  table.points.copy(points.positions, 3 * stride);
  for (let q = 0; q < rule.count; q++) table.weights[q] = rule.weights[q] * points.determinants[q];
  table.pad();
  return points;
}

export function tabulateMixedHexahedra(
  batch: Batch,
  settings: Settings,
  rule: Rule,
  allSides: Ints,
  isConforming: bool,
): Status {
  const mark = scratchMark(),
    cells = batch.cells,
    perFace = settings.perFace,
    first = settings.polynomialCount,
    n = first + settings.supplementCount;
  for (let i = 0; i < batch.count; i++) {
    const cell = batch.items[i],
      corners = logicalCorners(cells, cell),
      hexahedron = hexahedronOf(cells, corners);
    const points = openMapped(batch, i, hexahedron, rule),
      table = batch.table(i),
      fluxes = openFluxes(batch, table, n, settings.scalarCount);
    const sides = changetype<Sides>(scratchInts(6));
    addPolynomials(hexahedron, points, settings, fluxes.vectors, fluxes.divergences, fluxes.scalars);
    openMoments(batch, fluxes, 6, perFace);
    for (let f = 0; f < 6; f++) {
      const ring = cells.faceVertices.from(cells.faceVertexOffsets[cells.faces[cells.faceOffsets[cell] + f]]);
      sides.put(f, sideOf(hexahedron, corners, cells.coordinates, ring, settings));
      sides.at(f).setMoments(hexahedron, settings, fluxes.moments.from(f * perFace * n), n);
    }
    if (n > first) {
      const moments = supplementMoments(hexahedron, sides, fluxes, settings);
      addSupplements(fluxes.vectors.from(3 * first * table.stride), sides, moments, points, settings);
      for (let a = first; a < n; a++)
        for (let row = 0; row < 6 * perFace; row++)
          fluxes.moments[row * n + a] = moments[6 * (a - first) * perFace + row];
    }
    if (!join(batch, table, fluxes, allSides.from(cells.faceOffsets[cell]), isConforming))
      return batch.fail(i, Status.IllConditioned);
    releaseScratch(mark);
  }
  return Status.Done;
}
