import { Doubles, none } from "../dense/arrays";
import { scratchRecord } from "../dense/records";

/** In the order of METHODS in src/elements/families.ts. */
export const enum Family {
  Wachspress,
  MeanValue,
  MaxEntropy,
  Laplace,
  Harmonic,
  DiscreteHarmonic,
  ThreePoint,
}

/** In the order of PRIORS in src/elements/families.ts, and then the caller's own. */
export const enum Prior {
  Edge,
  EdgeProduct,
  Uniform,
  Gaussian,
  Given,
}

/** A family of coordinates with its settings, for one polygon at a time. */
@unmanaged
export class Recipe {
  family: Family;
  /** 2 gives the signed quadratic functions of maximum entropy: those of the vertices, then those of the edges. */
  order: i32;
  prior: Prior;
  /** Of the Gaussian prior exp(−β r² / diameter²). */
  beta: f64;
  /** The caller's function of the distance to each vertex, and its slope: [point][vertex][2]. */
  radial: Doubles;
  /** Optional: what solveHarmonic wrote for the polygon. */
  harmonic: Doubles;
  /** A point further outside than this is a failure, and `outside` becomes its number. */
  tolerance: f64;
  outside: i32;
  /** Counts the Newton steps of order 2, point by point. */
  steps: f64;

  @inline get hasEdgePrior(): bool {
    return this.prior <= Prior.EdgeProduct;
  }
}

export function describeRecipe(
  recipe: Recipe,
  family: Family,
  order: i32,
  prior: Prior,
  beta: f64,
  radial: Doubles,
  harmonic: Doubles,
  tolerance: f64,
): void {
  recipe.family = family;
  recipe.order = order;
  recipe.prior = prior;
  recipe.beta = beta;
  recipe.radial = radial;
  recipe.harmonic = harmonic;
  recipe.tolerance = tolerance;
  recipe.outside = -1;
  recipe.steps = 0;
}

/** A recipe on the scratch stack. */
export function recipeOf(family: Family, order: i32, prior: Prior, beta: f64): Recipe {
  const recipe = scratchRecord<Recipe>();
  describeRecipe(recipe, family, order, prior, beta, none<Doubles>(), none<Doubles>(), Infinity);
  return recipe;
}
