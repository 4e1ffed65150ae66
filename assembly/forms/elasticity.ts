import { Doubles } from "../dense/arrays";
import { addScaled, dot, multiplySymmetric } from "../dense/products";
import { releaseScratch, scratch, scratchMark, scratchZeros } from "../dense/scratch";
import { add, addMul, div, mul, splat, subMul } from "../dense/simd";
import { Batch } from "../table/batch";
import { unknownOf } from "../table/condense";
import { Status } from "../table/status";
import { Table } from "../table/table";
import { CellPolynomials, createCellPolynomials } from "./cell-polynomials";
import { setPlaneStiffness } from "./plane-stiffness";
import { setSolidStiffness } from "./solid-stiffness";
import { addLoad, addToEachComponent, meanOf, weighted, weightedRows } from "./terms";

/** The fields, in order: then d of the body force, and the 3 × 3 eigenstrain row by row. */
const YOUNG = 0,
  POISSON = 1,
  BODY_FORCE = 2;

/** The quadrature weights times Lamé's λ and μ. */
function weighLame(batch: Batch, table: Table, planeStress: bool, lambda: Doubles, mu: Doubles): void {
  for (let q = 0; q < table.stride; q += 2) {
    const nu = batch.field(POISSON).pair(table, q);
    const twiceMu = div(mul(table.weights.pair(q), batch.field(YOUNG).pair(table, q)), add(splat(1), nu));
    mu.setPair(q, mul(splat(0.5), twiceMu));
    lambda.setPair(q, div(mul(twiceMu, nu), subMul(splat(1), splat(planeStress ? 1 : 2), nu)));
  }
}

/** Σ weights ∂ᵢφ_a ∂ⱼφ_b, indexed like the cell's matrix. */
function gradientProducts(table: Table, weights: Doubles): Doubles {
  const n = table.size * table.dimension,
    products = scratch(n * n);
  multiplySymmetric(
    products,
    table.gradients,
    weightedRows(table.gradients, n, weights, table.stride),
    n,
    table.stride,
  );
  return products;
}

/** K_aibj = ∫ λ ∂ᵢφ_a ∂ⱼφ_b + μ ∂ⱼφ_a ∂ᵢφ_b + μ δᵢⱼ ∇φ_a · ∇φ_b. With a uniform ν, one product serves for λ and μ. */
function setStiffness(table: Table, lambda: Doubles, mu: Doubles, isUniform: bool): void {
  const d = table.dimension,
    n = table.size * d,
    meanMu = meanOf(table, mu),
    ratio = isUniform ? meanOf(table, lambda) / meanMu : 1;
  if (isUniform) {
    if (d == 3) setSolidStiffness(table, mu, ratio, 2 * meanMu);
    else setPlaneStiffness(table, mu, ratio, 1, 2 * meanMu);
    return;
  }
  const shear = gradientProducts(table, mu),
    volume = gradientProducts(table, lambda);
  for (let a = 0; a < n; a += d) {
    for (let b = 0; b < n; b += d) {
      const k = table.matrix.from(a * n + b),
        s = shear.from(a * n + b),
        v = volume.from(a * n + b);
      const trace = s[0] + s[n + 1] + (d == 3 ? s[2 * n + 2] : 0);
      for (let i = 0; i < d; i++) {
        for (let j = 0; j < d; j++) k[i * n + j] = v[i * n + j] + s[j * n + i];
        k[i * n + i] += trace;
      }
    }
  }
  if (table.stabilisation.exists) addToEachComponent(table, d, 2 * meanMu, table.stabilisation);
}

/** Adds ∫ (λ tr ε* I + 2 μ ε*) : ∇v. Plane stress ignores ε*_zz. */
function addEigenstrain(batch: Batch, table: Table, planeStress: bool, lambda: Doubles, mu: Doubles): void {
  const d = table.dimension,
    first = BODY_FORCE + d,
    normalStrains = planeStress ? 2 : 3,
    stress = scratch(table.stride);
  for (let i = 0; i < d; i++) {
    for (let j = 0; j < d; j++) {
      for (let q = 0; q < table.stride; q += 2) {
        let entry = mul(add(mu.pair(q), mu.pair(q)), batch.field(first + 3 * i + j).pair(table, q));
        for (let k = 0; i == j && k < normalStrains; k++)
          entry = addMul(entry, lambda.pair(q), batch.field(first + 4 * k).pair(table, q));
        stress.setPair(q, entry);
      }
      for (let a = 0; a < table.size; a++) table.vector[a * d + i] += dot(stress, table.gradient(a, j), table.stride);
    }
  }
}

/** The quadrature weights times the bulk modulus κ = λ + 2μ/3. Leaves in `lambda` the weights of the deviatoric stress. */
function separateBulk(table: Table, lambda: Doubles, mu: Doubles): Doubles {
  const bulk = scratch(table.stride);
  for (let q = 0; q < table.stride; q++) {
    bulk[q] = lambda[q] + (2 * mu[q]) / 3;
    lambda[q] = (-2 * mu[q]) / 3;
  }
  return bulk;
}

/** bulk · tr ε* at the points. */
function weighVolumetricEigenstrain(batch: Batch, table: Table, hasEigenstrain: bool, bulk: Doubles): Doubles {
  const weights = scratchZeros(table.stride);
  for (let k = 0; hasEigenstrain && k < 3; k++) {
    const strain = batch.field(BODY_FORCE + table.dimension + 4 * k);
    for (let q = 0; q < table.stride; q += 2) weights.addPair(q, mul(bulk.pair(q), strain.pair(table, q)));
  }
  return weights;
}

/** [k][DOF]: the coefficients of Π div φ. */
function projectDivergences(polynomials: CellPolynomials): Doubles {
  const table = polynomials.table;
  return polynomials.integrateRows(table.weights, table.gradients, table.size * table.dimension);
}

/** B-bar (Hughes 1980): adds the terms of the energy ∫ κ (Π div u − tr ε*)² / 2. */
function addDilation(batch: Batch, polynomials: CellPolynomials, hasEigenstrain: bool, bulk: Doubles): void {
  const table = polynomials.table;
  const n = table.size * table.dimension;
  const divergences = projectDivergences(polynomials);
  polynomials.addToMatrix(divergences, scratchZeros(polynomials.count * n), bulk);
  const moments = polynomials.computeMoments(weighVolumetricEigenstrain(batch, table, hasEigenstrain, bulk));
  for (let k = 0; k < polynomials.count; k++) addScaled(table.vector, moments[k], divergences.from(k * n), n);
}

/** Writes each cell's Π κ (Π div u − tr ε*) as a polynomial record: a third of the trace of the stress that B-bar balances. */
export function recordMeanStress(
  batch: Batch,
  degree: i32,
  displacement: Doubles,
  records: Doubles,
  hasEigenstrain: bool,
): Status {
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i);
    const polynomials = createCellPolynomials(table, degree);
    if (!polynomials) return batch.fail(i, Status.Singular);
    const lambda = scratch(table.stride);
    const mu = scratch(table.stride);
    weighLame(batch, table, false, lambda, mu);
    const bulk = separateBulk(table, lambda, mu);
    const divergence = scratchZeros(table.stride);
    for (let k = 0; k < table.size * table.dimension; k++) {
      const value = displacement[unknownOf(table, table.dimension, k)];
      addScaled(divergence, value, table.gradients.from(k * table.stride), table.stride);
    }
    const stress = weightedRows(polynomials.evaluate(polynomials.project(divergence)), 1, bulk, table.stride);
    addScaled(stress, -1, weighVolumetricEigenstrain(batch, table, hasEigenstrain, bulk), table.stride);
    polynomials.writeRecord(polynomials.computeMoments(stress), records);
    releaseScratch(mark);
  }
  return Status.Done;
}

/** False if the table's points do not determine the polynomials of `dilationDegree`. */
function setElasticTerms(
  batch: Batch,
  table: Table,
  planeStress: bool,
  hasEigenstrain: bool,
  dilationDegree: i32,
): bool {
  const lambda = scratch(table.stride);
  const mu = scratch(table.stride);
  weighLame(batch, table, planeStress, lambda, mu);
  if (dilationDegree < 0) setStiffness(table, lambda, mu, batch.field(POISSON).isConstant);
  else {
    const polynomials = createCellPolynomials(table, dilationDegree);
    if (!polynomials) return false;
    const bulk = separateBulk(table, lambda, mu);
    setStiffness(table, lambda, mu, true);
    addDilation(batch, polynomials, hasEigenstrain, bulk);
  }
  if (hasEigenstrain) addEigenstrain(batch, table, planeStress, lambda, mu);
  return true;
}

/**
 * ∫ σ(ε(u) − ε*) : ε(v) = ∫ b · v, with div u projected onto polynomials of `dilationDegree`, unless that is −1.
 * The stabilisation scales with μ alone, so that it does not lock.
 */
export function elasticityForm(batch: Batch, planeStress: bool, hasEigenstrain: bool, dilationDegree: i32): Status {
  // A uniform plane material has one λ and μ for the whole batch.
  const young = batch.field(YOUNG),
    poisson = batch.field(POISSON),
    nu = poisson.data[0],
    twiceMu = young.data[0] / (1 + nu);
  const lambda = (twiceMu * nu) / (planeStress ? 1 - nu : 1 - 2 * nu);
  const isSimple =
    batch.cells.dimension == 2 && young.isConstant && poisson.isConstant && !hasEigenstrain && dilationDegree < 0;
  const mark = scratchMark();
  for (let i = 0; i < batch.count; i++) {
    const table = batch.table(i),
      d = table.dimension;
    batch.openSystem(table, d);
    if (isSimple) setPlaneStiffness(table, table.weights, lambda, twiceMu / 2, twiceMu);
    else if (!setElasticTerms(batch, table, planeStress, hasEigenstrain, dilationDegree))
      return batch.fail(i, Status.Singular);
    for (let c = 0; c < d; c++) {
      if (!batch.field(BODY_FORCE + c).isZero) addLoad(table, d, c, weighted(table, batch.field(BODY_FORCE + c)));
    }
    releaseScratch(mark);
  }
  return Status.Done;
}
