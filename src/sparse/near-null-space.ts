/** The near-null space of a system: the constant, or the rigid-body modes. */
import type { Arena } from "../wasm/heap.ts";
import type { Motions, System } from "./system.ts";

/** The most components that a node can have. */
export const MAX_COMPONENTS = 6;

/** Nodes that each have `size` rows. */
export function uniformNodes(arena: Arena, rows: number, size: number): Pick<Motions, "leaders" | "kinds"> {
  const leaders = arena.ints(rows),
    kinds = arena.ints(rows);
  for (let row = 0; row < rows; row += size) for (let kind = 0; kind < size; kind++) leaders[row + kind] = row;
  for (let row = 0; size > 1 && row < rows; row++) kinds[row] = row - leaders[row];
  return { leaders, kinds };
}

/** Returns the modes that `system` declares, or else the constant. */
export function getNearNullSpace(arena: Arena, system: System): Motions {
  const { rows } = system.matrix;
  return (
    system.motions?.(arena) ?? {
      count: 1,
      components: 1,
      values: arena.doubles(rows).fill(1),
      ...uniformNodes(arena, rows, 1),
    }
  );
}

/** Returns each row's component, or −1 for a row that a translation leaves at 0, such as a slope. */
export function getTranslatedComponents({ count, values, kinds }: Motions): Int8Array {
  const components = new Int8Array(kinds.length);
  for (let row = 0; row < kinds.length; row++)
    components[row] = values[row * count + kinds[row]] === 0 ? -1 : kinds[row];
  return components;
}

/**
 * Returns the largest difference between two entries of `x` in one component, which no translation changes.
 * `components` is the result of `getTranslatedComponents`.
 */
export function getMaxComponentRange(x: Float64Array, components: Int8Array): number {
  const minima = new Float64Array(MAX_COMPONENTS).fill(Infinity);
  const maxima = new Float64Array(MAX_COMPONENTS).fill(-Infinity);
  for (let row = 0; row < components.length; row++) {
    const component = components[row];
    if (component < 0) continue;
    if (x[row] < minima[component]) minima[component] = x[row];
    if (x[row] > maxima[component]) maxima[component] = x[row];
  }
  return Math.max(0, ...maxima.map((maximum, component) => maximum - minima[component]));
}
