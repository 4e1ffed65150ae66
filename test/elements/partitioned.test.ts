import { partitioned } from "../../src/elements/partitioned/partitioned.ts";
import { conformance } from "../support/conformance.ts";
import { planeFamilies } from "../support/meshes.ts";
import { awkwardFamilies } from "../support/awkward-cells.ts";

const families = { ...planeFamilies, ...awkwardFamilies };
conformance("partitioned", partitioned(), { families });
conformance("partitioned without central cells", partitioned({ centralCell: false }), { families });
conformance("partitioned with cuts at wide angles", partitioned({ wideAngle: 125, smoothness: 0.8, inset: 0.3 }), {
  families: {
    horseshoes: planeFamilies.horseshoes,
    voronoi: planeFamilies.voronoi,
    closeNodes: awkwardFamilies.closeNodes,
  },
});
