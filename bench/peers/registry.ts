import { cholmod, eigen, scipy } from "./direct/peers.ts";
import { cgal } from "./interpolation/cgal.ts";
import type { Peer } from "./peer.ts";
import { dolfinx, scaling } from "./whole/peers.ts";

// prettier-ignore
export const PEERS: readonly Peer[] = [
  cholmod,
  eigen,
  scipy,
  cgal,
  dolfinx,
  scaling,
];
