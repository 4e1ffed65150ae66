// Laplace coordinates in space (Belikov et al. 1997), from the triangles that bound a point's cavity.
import { Doubles, Ints } from "../dense/arrays";
import { addScaled, dot } from "../dense/products";
import { releaseScratch, scratch, scratchMark, scratchZeros } from "../dense/scratch";

/** result += factor a × b */
function addCross(result: Doubles, factor: f64, a: Doubles, b: Doubles): void {
  for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++) result[k] += factor * (a[i] * b[j] - a[j] * b[i]);
}

/** The face that runs from b to a. */
function faceAcross(faces: Ints, count: i32, a: i32, b: i32): i32 {
  for (let f = 0; f < count; f++) {
    const face = faces.from(3 * f);
    if ((face[0] == b && face[1] == a) || (face[1] == b && face[2] == a) || (face[2] == b && face[0] == a)) return f;
  }
  return 0;
}

/** Per face, its normal n and the centre g of the sphere through it and the point. As the point moves by δ, g moves by n (g · δ) / (n · a). */
function describeFaces(spokes: Doubles, faces: Ints, count: i32, centres: Doubles, normals: Doubles): void {
  for (let f = 0; f < count; f++) {
    const face = faces.from(3 * f),
      g = centres.from(3 * f),
      n = normals.from(3 * f),
      first = spokes.from(3 * face[0]);
    for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++) {
      const a = spokes.from(3 * face[k]),
        b = spokes.from(3 * face[i]),
        c = spokes.from(3 * face[j]);
      addCross(g, dot(a, a, 3) / 2, b, c);
      addCross(n, 1, b, c);
    }
    const perVolume = 1 / dot(n, first, 3);
    for (let k = 0; k < 3; k++) {
      g[k] *= perVolume;
      n[k] *= perVolume;
    }
  }
}

/** The centres round a neighbour a span its Voronoi facet, whose vector area Σ g' × g / 2 is the weight times a. */
function weigh(spokes: Doubles, size: i32, faces: Ints, count: i32, weights: Doubles): void {
  const centres = scratchZeros(3 * count),
    normals = scratchZeros(3 * count),
    area = scratch(6),
    sweep = area.from(3);
  describeFaces(spokes, faces, count, centres, normals);
  weights.fill(4 * size, 0);
  for (let f = 0; f < count; f++) {
    const face = faces.from(3 * f),
      g = centres.from(3 * f),
      n = normals.from(3 * f);
    for (let k = 0, i = 1, j = 2; k < 3; i = j, j = k++) {
      const a = spokes.from(3 * face[k]),
        weight = weights.from(4 * face[k]),
        perSquare = 1 / dot(a, a, 3);
      const before = centres.from(3 * faceAcross(faces, count, face[k], face[i]));
      area.fill(6, 0);
      addCross(area, 1, before, g);
      addCross(sweep, 1, before, n);
      addCross(sweep, -1, centres.from(3 * faceAcross(faces, count, face[j], face[k])), n);
      const share = dot(a, area, 3) * perSquare;
      weight[0] += share;
      addScaled(weight.from(1), dot(a, sweep, 3) * perSquare, g, 3);
      addScaled(weight.from(1), share * perSquare, a, 3);
    }
  }
}

/**
 * Point i has the neighbours from `offsets[i]` on, each given relative to it, and the faces from `faceOffsets[i]` on,
 * which number them from 0 and all turn one way. Writes each neighbour's coordinate and that one's gradient.
 */
export function laplaceInSpace(
  count: i32,
  offsets: Ints,
  spokes: Doubles,
  faceOffsets: Ints,
  faces: Ints,
  entries: Doubles,
): void {
  const mark = scratchMark();
  for (let i = 0; i < count; i++) {
    const size = offsets[i + 1] - offsets[i],
      weights = entries.from(4 * offsets[i]),
      sum = scratchZeros(4);
    weigh(
      spokes.from(3 * offsets[i]),
      size,
      faces.from(faceOffsets[i]),
      (faceOffsets[i + 1] - faceOffsets[i]) / 3,
      weights,
    );
    for (let a = 0; a < size; a++) addScaled(sum, 1, weights.from(4 * a), 4);
    for (let a = 0; a < size; a++) {
      const weight = weights.from(4 * a);
      weight[0] /= sum[0];
      for (let k = 1; k < 4; k++) weight[k] = (weight[k] - weight[0] * sum[k]) / sum[0];
    }
    releaseScratch(mark);
  }
}
