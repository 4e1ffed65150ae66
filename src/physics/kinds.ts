import type { Kind } from "../options.ts";
import { diffusionKind } from "./diffusion.ts";
import { elasticityKind } from "./elasticity.ts";
import { neoHookeanKind } from "./nonlinear/neo-hookean.ts";
import { plasticityKind } from "./nonlinear/plasticity.ts";
import type { Physics } from "./physics.ts";
import { plateKind } from "./plate.ts";

// prettier-ignore
export const PHYSICS: readonly Kind<Physics>[] = [
  diffusionKind,
  elasticityKind,
  neoHookeanKind,
  plasticityKind,
  plateKind,
];
