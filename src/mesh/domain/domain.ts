import type { Bounds } from "../../geometry/points.ts";
import { madeBy, type Option } from "../../options.ts";
import type { Outline } from "./outline.ts";

/** A shape to mesh. */
export interface Domain {
  readonly type: string;
  readonly dimension: 2 | 3;
  readonly bounds: Bounds;
  /** @internal The boundary of a plane domain. */
  readonly outline?: Outline;
  /** @internal A box with its usual tags, and no region or slits. */
  readonly isPlainBox?: boolean;
}

export const domainOption: Option = madeBy("domain", "bounds");
