/** The domains and mesh generators that a problem file can name. */
import type { Kind } from "../options.ts";
import { booleanKinds } from "./domain/booleans.ts";
import { boxKind } from "./domain/box.ts";
import { diskKind } from "./domain/disk.ts";
import type { Domain } from "./domain/domain.ts";
import { polygonKind } from "./domain/polygon.ts";
import { polyhedronKind } from "./domain/polyhedron.ts";
import { extrudedKind } from "./generate/extrude.ts";
import { gridKind } from "./generate/grid.ts";
import { recursiveKind } from "./generate/recursive.ts";
import { sideNodeKind } from "./generate/side-nodes.ts";
import { splitKind } from "./generate/split.ts";
import { tilingKind } from "./generate/tiling.ts";
import { triangleKind } from "./generate/triangles.ts";
import { voronoiKind } from "./generate/voronoi.ts";
import { quadtreeKind } from "./generate/quadtree.ts";
import type { Mesh } from "./mesh.ts";
import { pentagonRefinementKind } from "./refine/pentagons.ts";
import { cutKind } from "./refine/cut.ts";
import { refineKind } from "./refine/refine.ts";

// prettier-ignore
export const DOMAINS: readonly Kind<Domain>[] = [
  boxKind,
  polygonKind,
  diskKind,
  polyhedronKind,
  ...booleanKinds,
];

// prettier-ignore
export const MESHES: readonly Kind<Mesh>[] = [
  gridKind,
  tilingKind,
  triangleKind,
  voronoiKind,
  extrudedKind,
  splitKind,
  quadtreeKind,
  recursiveKind,
  sideNodeKind,
  refineKind,
  cutKind,
  pentagonRefinementKind,
];
