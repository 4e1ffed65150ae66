/** The domain forms of the J and interaction integrals (Shih, Moran and Nakamura 1986), for any element. */
import { PolytopalError } from "../../errors.ts";
import { evaluateFields, variesInSpace } from "../../expression/field.ts";
import { listAt } from "../../lists.ts";
import { checked } from "../../options.ts";
import type { Material } from "../../physics/physics.ts";
import { lineRule } from "../../space/rules.ts";
import { sampleInCells } from "../../space/sample.ts";
import { Arena } from "../../wasm/heap.ts";
import { appliedLoads, edgeNormal } from "../facet-loads.ts";
import type { Solution } from "../solution.ts";
import { type Crack, type CrackOptions, crackShape, findCrack } from "./crack.ts";
import { addMaterialForces } from "./material-forces.ts";
import { type BatchState, checkSolid, visitStates } from "./points.ts";
import { tipGradient, type TipMaterial, tipStress } from "./tip-field.ts";

export interface CrackResult {
  readonly tip: readonly number[];
  /** The energy release rate, by the domain integral. */
  readonly j: number;
  /** The same, from the sum of the nodal material forces. */
  readonly jFromForces: number;
  /** The stress intensity factors, for linear elasticity. Mode II is positive if the face on the left slides forwards. */
  readonly kI?: number;
  readonly kII?: number;
}

/** J, and the interaction integrals with modes I and II. */
type Sums = [number, number, number];

function toLocalVector({ direction: [c, s] }: Crack, values: ArrayLike<number>, at: number): number[] {
  return [c * values[at] + s * values[at + 1], c * values[at + 1] - s * values[at]];
}

function toLocalTensor(crack: Crack, values: ArrayLike<number>, at: number): number[] {
  const [[a, b], [c, d]] = [at, at + 2].map((row) => toLocalVector(crack, values, row));
  const [[xx, yx], [xy, yy]] = [
    [a, c],
    [b, d],
  ].map((column) => toLocalVector(crack, column, 0));
  return [xx, xy, yx, yy];
}

/** The one uniform material of the domain, its cells there, and its constants if it is linear. */
function domainMaterial(
  place: string,
  { model, time }: Solution,
  { weights }: Crack,
): [Material, Int32Array, TipMaterial | undefined] {
  const isInside = (cell: number): boolean =>
    listAt(model.basis.space.cellNodes, cell).some((node) => weights[node] !== 0);
  const [[material, cells], ...more] = model.equation.materials
    .map((each) => [each, each.cells.filter(isInside)] as const)
    .filter(([, inside]) => inside.length > 0);
  const { modulus } = material;
  const hooke = material.balance?.hooke;
  if (more.length > 0 || [...modulus, ...(hooke ? [hooke.poisson] : [])].some(variesInSpace)) {
    throw new PolytopalError(
      "unsupported",
      `${place}: the material must be uniform around the tip; use constant moduli, or a smaller radius`,
    );
  }
  if (!hooke) return [material, cells, undefined];
  const [young, nu] = evaluateFields([hooke.young, hooke.poisson], [0, 0], 2, time);
  return [material, cells, { mu: young / (2 + 2 * nu), kappa: hooke.isPlaneStress ? (3 - nu) / (1 + nu) : 3 - 4 * nu }];
}

/** ∫ (σ u,₁ − W e₁) · ∇q − b · u,₁ q, and the part of it that is bilinear in u and a tip field. */
function addDomainTerms(
  sums: Sums,
  crack: Crack,
  linear: TipMaterial | undefined,
  state: BatchState,
  q: Float64Array,
): void {
  state.weights.forEach((w, i) => {
    const [qx, qy] = toLocalVector(crack, q, 3 * i + 1),
      [bx, by] = toLocalVector(crack, state.bodyForces, 2 * i).map((b) => b * q[3 * i]);
    const [eshelby, h, sigma] = [state.eshelby, state.gradients, state.stresses].map((tensors) =>
      toLocalTensor(crack, tensors, 4 * i),
    );
    sums[0] -= w * (eshelby[0] * qx + eshelby[1] * qy + bx * h[0] + by * h[2]);
    const [x, y] = crack.local(state.points[2 * i], state.points[2 * i + 1]);
    for (let mode = 0; linear && mode < 2; mode++) {
      const g = tipGradient(linear, mode, Math.hypot(x, y), Math.atan2(y, x)),
        tau = tipStress(linear, g);
      const flux = (j: number): number => sigma[j] * g[0] + sigma[2 + j] * g[2] + tau[j] * h[0] + tau[2 + j] * h[2];
      sums[1 + mode] +=
        w *
        ((flux(0) - sigma.reduce((work, entry, k) => work + entry * g[k], 0)) * qx +
          flux(1) * qy -
          bx * g[0] -
          by * g[2]);
    }
  });
}

/** −∫ t · u,₁ q on loaded faces, in the variable √r, which takes out the tip fields' singularity. */
function faceTerms(solution: Solution, crack: Crack, linear: TipMaterial | undefined): Sums {
  const { model } = solution,
    { mesh } = model.basis,
    {
      weights,
      coordinates: [places],
    } = lineRule(11),
    sums: Sums = [0, 0, 0];
  const loaded = new Set(model.boundary.terms.flatMap(({ facets }) => [...facets]));
  for (const facet of crack.faces.filter((face) => loaded.has(face))) {
    const [a, b] = Array.from(listAt(mesh.facets, facet), (end) => mesh.vertices.subarray(2 * end, 2 * end + 2));
    const [from, to] = [a, b].map(([x, y]) => Math.abs(crack.local(x, y)[0])),
      span = Math.sqrt(to) - Math.sqrt(from);
    const roots = places.map((t) => Math.sqrt(from) + t * span),
      cells = new Int32Array(roots.length).fill(mesh.facetCells[2 * facet]);
    const points = Float64Array.from(
      roots.flatMap((root) => [0, 1].map((k) => a[k] + ((root * root - from) / (to - from)) * (b[k] - a[k]))),
    );
    const { values, gradients } = sampleInCells(model.basis, solution.coefficients, cells, points),
      q = sampleInCells(model.basis, crack.weights, cells, points).values;
    const loads = appliedLoads(
        model,
        cells.map(() => facet),
        points,
        values,
        solution.time,
      ),
      theta = -Math.sign(toLocalVector(crack, edgeNormal(mesh, facet), 0)[1]) * Math.PI;
    roots.forEach((root, i) => {
      const [tx, ty] = toLocalVector(crack, loads, 2 * i),
        w = weights[i] * 2 * root * Math.abs(span) * q[i];
      const fields = [
        toLocalTensor(crack, gradients, 4 * i),
        ...(linear ? [0, 1].map((mode) => tipGradient(linear, mode, root * root, theta)) : []),
      ];
      fields.forEach((g, k) => (sums[k] -= w * (tx * g[0] + ty * g[2])));
    });
  }
  return sums;
}

export function analyseCrack(place: string, solution: Solution, options: CrackOptions): CrackResult {
  checkSolid(solution);
  if (solution.components !== 2)
    throw new PolytopalError("unsupported", `${place}: crack integrals are for plane meshes`);
  const crack = findCrack(place, solution.model, options),
    [material, cells, linear] = domainMaterial(place, solution, crack);
  const sums = faceTerms(solution, crack, linear),
    halves = crack.isHalfModel ? 2 : 1;
  let fromForces = sums[0];
  {
    using arena = new Arena();
    const q = arena.doublesOf(crack.weights),
      forces = arena.doubles(solution.unknowns);
    visitStates(solution, material, cells, (state) => {
      addDomainTerms(sums, crack, linear, state, state.scalar(q));
      addMaterialForces(state, 2, forces);
    });
    q.forEach((weight, node) => (fromForces -= weight * toLocalVector(crack, forces, 2 * node)[0]));
  }
  const result = { tip: [...options.tip], j: halves * sums[0], jFromForces: halves * fromForces };
  if (!linear) return result;
  const halfModulus = (4 * linear.mu) / (1 + linear.kappa);
  return { ...result, kI: halves * halfModulus * sums[1], kII: crack.isHalfModel ? 0 : halfModulus * sums[2] };
}

/** J and the stress intensity factors at the tip of a straight crack. A symmetric half model gives those of the whole. */
export function crackIntegrals(solution: Solution, options: CrackOptions): CrackResult {
  return analyseCrack("crack", solution, checked("crack", crackShape, options));
}
