/** Forms that every physics uses. */
import { field, type Field } from "../expression/field.ts";
import { formsKernels } from "../wasm/generated/forms.ts";
import type { Form } from "./physics.ts";

/** In the order of Load in assembly/forms/load.ts. */
const LOADS = ["direct", "pressure", "tensor"] as const;

/** ∫ ρ u · v = ∫ ρ g · v, where g is 0 unless given. Only DOFs that are the values at the vertices may be lumped. */
export function massForm(components: number, density: Field, target?: readonly Field[], isLumped = false): Form {
  const fields = [density, ...(target ?? new Array<Field>(components).fill(field("0", 0)))];
  return {
    purpose: "mass",
    fields,
    stage: (batch) => formsKernels().massForm.job(batch, components, isLumped),
    applied: (data, _, u, c) => data[0] * (data[1 + c] - u),
  };
}

/** ∫ g · v, where the fields are g itself, a pressure, or a tensor that the normal multiplies. */
export function loadForm(components: number, load: (typeof LOADS)[number], fields: readonly Field[]): Form {
  return {
    purpose: "mass",
    fields,
    stage: (batch) => formsKernels().loadForm.job(batch, components, LOADS.indexOf(load)),
    applied(data, normal, _, c) {
      if (load === "tensor") return normal.reduce((sum, entry, k) => sum + data[c * normal.length + k] * entry, 0);
      return load === "direct" ? data[c] : -data[0] * normal[c];
    },
  };
}
