/** GeoJSON (RFC 7946) polygons as a domain. */
import { PolytopalError, quote, suggest } from "../errors.ts";
import type { Points } from "../geometry/points.ts";
import { union } from "../mesh/domain/booleans.ts";
import type { Domain } from "../mesh/domain/domain.ts";
import { polygon } from "../mesh/domain/polygon.ts";
import { checked, optional, type Shape, text } from "../options.ts";
import { isObject, type JsonObject, parseJsonObject } from "./json.ts";
import { badFile, type FileContent } from "./text.ts";

export interface ReadDomainOptions {
  /** The file's name, which errors cite. */
  readonly name?: string;
  /** The property of a feature that names its region. By default `region`, or else `name`. */
  readonly regionProperty?: string;
}

const shape: Shape<ReadDomainOptions> = { name: optional(text), regionProperty: optional(text) };

/** The rings of a polygon, where they stand in the file, and the properties of their feature. */
interface Found {
  readonly place: string;
  readonly rings: unknown;
  readonly properties: JsonObject;
}

const WITHOUT_AREA = ["point", "multipoint", "linestring", "multilinestring"];

function findPolygons(name: string, place: string, value: unknown, properties: JsonObject): Found[] {
  const type = isObject(value) && typeof value.type === "string" ? value.type.toLowerCase() : "";
  if (value === null || WITHOUT_AREA.includes(type)) return [];
  const object = isObject(value) ? value : {},
    at = (key: string): string => (place ? `${place}.${key}` : key);
  const each = (key: string, find: (place: string, item: unknown) => Found[]): Found[] => {
    const list = object[key];
    if (!Array.isArray(list)) throw badFile(name, undefined, `${at(key)} must be a list, not ${quote(list)}`);
    return list.flatMap((item, k) => find(`${at(key)}[${k}]`, item));
  };
  if (type === "polygon") return [{ place: at("coordinates"), rings: object.coordinates, properties }];
  if (type === "multipolygon") return each("coordinates", (inner, rings) => [{ place: inner, rings, properties }]);
  if (type === "feature")
    return findPolygons(name, at("geometry"), object.geometry, isObject(object.properties) ? object.properties : {});
  if (type === "featurecollection" || type === "geometrycollection")
    return each(type === "featurecollection" ? "features" : "geometries", (inner, item) =>
      findPolygons(name, inner, item, properties),
    );
  throw badFile(
    name,
    undefined,
    `${at("type")} is ${quote(object.type)}; a domain is a GeoJSON Polygon or MultiPolygon, or features of those`,
  );
}

function domainOf(name: string, { place, rings }: Found, region: unknown): Domain {
  if (!Array.isArray(rings) || !rings.every((ring) => Array.isArray(ring) && ring.every(Array.isArray)))
    throw badFile(name, undefined, `${place} must be a list of rings, each a list of points, not ${quote(rings)}`);
  const [points, ...holes] = (rings as number[][][]).map((ring): Points =>
    ring.map((position) => position.slice(0, 2)),
  );
  try {
    return polygon({
      points,
      holes,
      region: typeof region === "string" || typeof region === "number" ? String(region) || undefined : undefined,
    });
  } catch (error) {
    if (!(error instanceof PolytopalError)) throw error;
    const cause = error.message
      .replace(/^polygon\.points/, "[0]")
      .replace(/^polygon\.holes\[(\d+)]/, (_, hole) => `[${Number(hole) + 1}]`)
      .replace(/^polygon(\.holes)?/, "");
    throw badFile(name, undefined, place + cause);
  }
}

/** The union of the polygons in a GeoJSON file. Coordinates are taken as plane x and y; points and lines are passed over. */
export function readDomain(content: FileContent, options: ReadDomainOptions = {}): Domain {
  const { name = "the GeoJSON", regionProperty } = checked("readDomain", shape, options);
  const found = findPolygons(name, "", parseJsonObject(content, name, "GeoJSON"), {}).filter(
    ({ rings }) => !Array.isArray(rings) || rings.length > 0,
  );
  if (found.length === 0) throw badFile(name, undefined, "it has no Polygon or MultiPolygon");
  const keys = [...new Set(found.flatMap(({ properties }) => Object.keys(properties)))];
  const key =
    regionProperty ?? ["region", "name"].flatMap((usual) => keys.filter((each) => each.toLowerCase() === usual)).at(0);
  if (key !== undefined && !keys.includes(key))
    throw badFile(name, undefined, `no feature has the property ${quote(key)}; ${suggest(key, keys)}`);
  const domains = found.map((each) => domainOf(name, each, key === undefined ? undefined : each.properties[key]));
  return domains.length === 1 ? domains[0] : union({ domains });
}
