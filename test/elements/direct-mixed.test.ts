import { directMixed, type DirectMixedOptions } from "../../src/index.ts";
import { conformance } from "../support/conformance.ts";
import { hexahedralFamilies } from "../support/solids.ts";

function conforms(options: DirectMixedOptions & { order: number }, isSolid = false) {
  const { order, space } = options,
    flux = { valueDegree: order - Number(space === "reduced"), fluxDegree: order, patchDegree: order + 1 };
  const meshes = isSolid
    ? { families: hexahedralFamilies, sizes: (order < 2 ? [4, 8] : [2, 4]) as [number, number] }
    : {};
  conformance(`directMixed in ${isSolid ? 3 : 2}D ${JSON.stringify(options)}`, directMixed(options), {
    flux,
    ...meshes,
  });
}

conforms({ order: 0 });
conforms({ order: 1, supplement: "rational" });
conforms({ order: 1, space: "reduced", supplement: "midpoint" });
conforms({ order: 2, space: "reduced", supplement: "trisection", smoothness: 2 });
conforms({ order: 3, supplement: "vertexFan" });

conforms({ order: 0 }, true);
conforms({ order: 0, supplement: "general" }, true);
conforms({ order: 1 }, true);
conforms({ order: 1, space: "reduced", supplement: "nonSymmetric" }, true);
conforms({ order: 2 }, true);
