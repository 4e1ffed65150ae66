/** Neo-Hookean stresses and energy at any points. Tensors are 3 × 3, row by row, and H = F − I. */
import { evaluateFields } from "../../expression/field.ts";
import { pick } from "../../geometry/points.ts";
import { nonlinearKernels } from "../../wasm/generated/nonlinear.ts";
import { cacheCellRecords, createPolynomialSampler, POINTWISE } from "../dilation.ts";
import { type Hooke, stressOrder, vonMises } from "../hooke.ts";
import type { Material } from "../physics.ts";

/** Writes F⁻ᵀ, and returns ln J, which is not finite if F is inside out. */
function invert(h: Float64Array, inverse: Float64Array): number {
  for (let i = 0; i < 3; i++) {
    const a = 3 * ((i + 1) % 3),
      b = 3 * ((i + 2) % 3);
    for (let j = 0; j < 3; j++)
      inverse[3 * i + j] = h[a + ((j + 1) % 3)] * h[b + ((j + 2) % 3)] - h[a + ((j + 2) % 3)] * h[b + ((j + 1) % 3)];
  }
  const trace = h[0] + h[4] + h[8];
  const growth =
    trace + inverse[0] + inverse[4] + inverse[8] + h[0] * inverse[0] + h[1] * inverse[1] + h[2] * inverse[2];
  for (let i = 0; i < 3; i++)
    for (let j = 0; j < 3; j++)
      inverse[3 * i + j] = (inverse[3 * i + j] - h[3 * j + i] + (i === j ? 1 + trace : 0)) / (1 + growth);
  return Math.log1p(growth);
}

/** Entry (i, j) of A Bᵀ. */
function product(a: Float64Array, i: number, b: Float64Array, j: number): number {
  return a[3 * i] * b[3 * j] + a[3 * i + 1] * b[3 * j + 1] + a[3 * i + 2] * b[3 * j + 2];
}

/** H ← (H − ε*) (I + ε*)⁻¹. Returns ln det(I + ε*). */
function removeEigenstrain(h: Float64Array, strain: Float64Array): number {
  const inverse = new Float64Array(9),
    logVolume = invert(strain, inverse),
    rest = h.map((entry, k) => entry - strain[k]);
  for (let k = 0; k < 9; k++) h[k] = product(rest, Math.floor(k / 3), inverse, k % 3);
  return logVolume;
}

/** Where the displacement folds over between quadrature points, the nearest to that state among them stands in. */
export function neoHookeanResults(
  { dimension: d, young, poisson, eigenstrain }: Hooke,
  cells: Int32Array,
  dilationDegree: number,
): Material["derive"] {
  const fields = [young, poisson, ...eigenstrain];
  const order = stressOrder(d);
  const getMostCompressed = cacheCellRecords({
    cells,
    recordSize: 9,
    createStage: (displacement, records) => (batch) =>
      nonlinearKernels().summariseDeformation.job(batch, displacement, records),
  });
  const sampleDilation =
    dilationDegree === POINTWISE
      ? undefined
      : createPolynomialSampler(d, dilationDegree, {
          cells,
          createStage: (displacement, records) => (batch) =>
            nonlinearKernels().recordDilation.job(batch, dilationDegree, displacement, records),
        });
  return (points, gradients, time, _, sampled) => {
    const volumeChanges = sampleDilation?.(sampled, points, time);
    const count = points.length / d,
      given = evaluateFields(fields, points, d, time);
    const [stress, equivalent, firstPiola, energy] = [order.length, 1, d * d, 1].map((components) => ({
      components,
      values: new Float64Array(count * components),
    }));
    const [h, inverse, tau] = [0, 1, 2].map(() => new Float64Array(9));
    for (let q = 0, at = 0; q < count; q++, at += fields.length) {
      h.fill(0);
      for (let i = 0; i < d; i++) for (let j = 0; j < d; j++) h[3 * i + j] = gradients[(q * d + i) * d + j];
      if (!Number.isFinite(invert(h, inverse))) h.set(pick(getMostCompressed(sampled, time), 9, [sampled.cells[q]]));
      const own = invert(h, inverse),
        logVolume = volumeChanges && volumeChanges[q] > -1 ? Math.log1p(volumeChanges[q]) : own;
      for (let k = 0, stretch = Math.expm1((logVolume - own) / 3); volumeChanges && k < 9; k++)
        h[k] += stretch * (h[k] + Number(k % 4 === 0));
      const logStrained =
        logVolume - (eigenstrain.length > 0 ? removeEigenstrain(h, given.subarray(at + 2, at + 11)) : 0);
      const nu = given[at + 1],
        mu = given[at] / (2 + 2 * nu),
        lambda = (mu * nu) / (0.5 - nu);
      for (let i = 0; i < 3; i++) {
        for (let j = 0; j < 3; j++) tau[3 * i + j] = mu * (h[3 * i + j] + h[3 * j + i] + product(h, i, h, j));
        energy.values[q] += tau[4 * i] / 2;
        tau[4 * i] += lambda * logStrained;
      }
      energy.values[q] += logStrained * ((lambda / 2) * logStrained - mu);
      for (let i = 0; i < d; i++)
        for (let j = 0; j < d; j++)
          for (let k = 0; k < d; k++)
            firstPiola.values[(q * d + i) * d + j] += tau[3 * i + k] * inverse[3 * k + j] * Math.exp(own - logVolume);
      const perVolume = Math.exp(-logVolume);
      for (let k = 0; k < order.length; k++) stress.values[q * order.length + k] = perVolume * tau[order[k]];
      equivalent.values[q] = perVolume * vonMises(tau);
    }
    return { stress, vonMises: equivalent, firstPiola, energy };
  };
}
