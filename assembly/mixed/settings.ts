import { Doubles, Ints } from "../dense/arrays";
import { Rule } from "../quadrature/rule";

/** In the order of SOLID_SUPPLEMENTS in src/elements/mixed/hexahedra.ts. */
export const enum Supplement {
  Simple,
  Symmetric,
  NonSymmetric,
  General,
}

/** A mixed space on hexahedra, as src/elements/mixed/solid-spaces.ts describes it. */
@unmanaged
export class Settings {
  /** Whether its polynomials are in reference coordinates, not physical ones. */
  isMapped: bool;
  /** Exponents: three for each monomial in the cell, and two for each multiplier on a face. */
  monomials: Ints;
  monomialCount: i32;
  faceMonomials: Ints;
  perFace: i32;
  /** Four numbers each: a function, its row, a monomial and a factor. Rows 0 to 2 are a vector, 3 its divergence, 4 a scalar. */
  terms: Doubles;
  termCount: i32;
  /** The polynomial vectors, the first of which have no divergence; the supplements; the scalars. */
  polynomialCount: i32;
  solenoidalCount: i32;
  supplementCount: i32;
  scalarCount: i32;
  supplement: Supplement;
  /** The index r. */
  order: i32;
  faceRule: Rule;
}

export function describeSolidSpace(
  settings: Settings,
  isMapped: bool,
  monomials: Ints,
  monomialCount: i32,
  faceMonomials: Ints,
  perFace: i32,
  terms: Doubles,
  termCount: i32,
  polynomialCount: i32,
  solenoidalCount: i32,
  supplementCount: i32,
  scalarCount: i32,
  supplement: Supplement,
  order: i32,
  faceRule: Rule,
): void {
  settings.isMapped = isMapped;
  settings.monomials = monomials;
  settings.monomialCount = monomialCount;
  settings.faceMonomials = faceMonomials;
  settings.perFace = perFace;
  settings.terms = terms;
  settings.termCount = termCount;
  settings.polynomialCount = polynomialCount;
  settings.solenoidalCount = solenoidalCount;
  settings.supplementCount = supplementCount;
  settings.scalarCount = scalarCount;
  settings.supplement = supplement;
  settings.order = order;
  settings.faceRule = faceRule;
}
