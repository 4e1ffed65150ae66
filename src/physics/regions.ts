/** Materials by region. */
import { PolytopalError, quote } from "../errors.ts";
import { type Coefficient, field, type Field, type Range } from "../expression/field.ts";
import { indicesWhere } from "../lists.ts";
import type { Mesh } from "../mesh/mesh.ts";
import { selectRegion } from "../mesh/select.ts";
import { byName, group, type Option, optional } from "../options.ts";

export interface WithRegions<Properties> {
  /** Other values for tagged regions. Where regions overlap, each property comes from the last one that gives it. */
  readonly regions?: Readonly<Record<string, Properties>>;
}

export function regionsOption(shape: Readonly<Record<string, Option>>): Option {
  return optional(byName(group(shape)));
}

type Region<Properties> = readonly [tag: string, properties: Properties];

/** The properties that hold in some cells: those of their regions, the last one first, and else the general ones. */
export class RegionProperties<Properties extends object> {
  private readonly type: string;
  private readonly general: Properties & WithRegions<Properties>;
  readonly cells: Int32Array;
  private readonly regions: readonly Region<Properties>[];

  constructor(
    type: string,
    general: Properties & WithRegions<Properties>,
    cells: Int32Array,
    regions: readonly Region<Properties>[],
  ) {
    this.type = type;
    this.general = general;
    this.cells = cells;
    this.regions = regions;
  }

  private giver(key: keyof Properties): Region<Properties> | undefined {
    return this.regions.find(([, properties]) => properties[key] !== undefined);
  }

  get<K extends keyof Properties>(key: K): Properties[K] {
    const properties: Properties = this.giver(key)?.[1] ?? this.general;
    return properties[key];
  }

  /** Where the user gave a property. */
  place(key: keyof Properties & string): string {
    const region = this.giver(key);
    return region ? `${this.type}.regions.${region[0]}.${key}` : `${this.type}.${key}`;
  }

  /** Returns why a property that has a default cannot take it here: these cells have a name, and other regions a value. */
  getOmissionMessage(key: keyof Properties & string, mesh: Mesh): string | undefined {
    if (this.get(key) !== undefined) return undefined;
    const other = Object.entries(this.general.regions ?? {}).find(([, properties]) => properties[key] !== undefined);
    if (!other) return undefined;
    const cells = new Set(this.cells);
    const tag =
      this.regions[0]?.[0] ?? [...mesh.regions].find(([, members]) => members.some((cell) => cells.has(cell)))?.[0];
    if (tag === undefined) return undefined;
    return `${this.type}.regions: region ${quote(tag)} has no ${key}, but ${quote(other[0])} has one; give it a value, or set ${this.type}.${key} for all other regions`;
  }

  /** Throws if `getOmissionMessage` has a reason. */
  assertNotOmitted(key: keyof Properties & string, mesh: Mesh): void {
    const message = this.getOmissionMessage(key, mesh);
    if (message) throw new PolytopalError("invalid-input", message);
  }

  /** Returns the error for a property that is needed, and is missing here. */
  getMissingMessage(key: keyof Properties & string): string | undefined {
    if (this.get(key) !== undefined) return undefined;
    if (!this.general.regions) return `${this.place(key)} is missing`;
    const where = this.regions.length > 0 ? `region ${quote(this.regions[0][0])}` : `cell ${this.cells[0]}`;
    return `${this.place(key)} is missing, and ${where} has no value of its own`;
  }

  /** A scalar property, which must be given unless there is a fallback. */
  field(key: keyof Properties & string, range?: Range, fallback?: number): Field {
    const value = (this.get(key) as Coefficient | undefined) ?? fallback;
    if (value !== undefined) return field(this.place(key), value, range);
    throw new PolytopalError("invalid-input", `${this.getMissingMessage(key)}`);
  }
}

export function splitByRegion<Properties extends object>(
  type: string,
  mesh: Mesh,
  options: Properties & WithRegions<Properties>,
): RegionProperties<Properties>[] {
  // Each region splits the groups of cells that it meets, so a group is the cells that lie in the same regions.
  const groups: Region<Properties>[][] = [[]],
    owners = new Int32Array(mesh.cellCount);
  for (const region of Object.entries(options.regions ?? {})) {
    const parts = new Map<number, number>();
    for (const cell of selectRegion(`${type}.regions`, mesh, region[0])) {
      const part = parts.get(owners[cell]) ?? groups.push([region, ...groups[owners[cell]]]) - 1;
      parts.set(owners[cell], part);
      owners[cell] = part;
    }
  }
  return groups
    .map(
      (regions, k) =>
        new RegionProperties<Properties>(
          type,
          options,
          indicesWhere(mesh.cellCount, (cell) => owners[cell] === k),
          regions,
        ),
    )
    .filter(({ cells }) => cells.length > 0);
}

/** A field for each entry of a list of the given length. */
export function vectorFields(place: string, entries: readonly Coefficient[], length: number): Field[] {
  if (entries.length !== length)
    throw new PolytopalError("invalid-input", `${place} must have ${length} entries, not ${entries.length}`);
  return entries.map((entry, k) => field(`${place}[${k}]`, entry));
}

/** A field for each entry of a square tensor, row by row. */
export function tensorFields(place: string, rows: readonly (readonly Coefficient[])[], size: number): Field[] {
  if (rows.length !== size)
    throw new PolytopalError("invalid-input", `${place} must have ${size} rows, not ${rows.length}`);
  return rows.flatMap((row, i) => vectorFields(`${place}[${i}]`, row, size));
}
