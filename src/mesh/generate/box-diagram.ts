/** The Voronoi diagram of sites in a box, bounded by mirroring the sites near each side (Talischi et al. 2012). */
import type { Diagram, Diagrams } from "./diagram.ts";

export interface BoxDiagram extends Diagram {
  /** For each vertex, a bit for each side that it lies on. */
  readonly sides: Uint8Array;
}

/** One random site in each of `count` boxes of equal area, row by row, so that neighbours are close in memory. */
export function sitesInRows(count: number, [width, height]: readonly number[], random: () => number): Float64Array {
  const sites = new Float64Array(2 * count),
    rows = Math.max(1, Math.min(count, Math.round(Math.sqrt((count * height) / width))));
  for (let row = 0; row < rows; row++) {
    const first = Math.round((count * row) / rows),
      columns = Math.round((count * (row + 1)) / rows) - first;
    for (let i = 0; i < columns; i++) {
      sites[2 * (first + i)] = (width * (i + 0.02 + 0.96 * random())) / columns;
      sites[2 * (first + i) + 1] = (height * (first + columns * (0.02 + 0.96 * random()))) / count;
    }
  }
  return sites;
}

/** The images of the sites within `band` of a side, and a far frame. */
function mirror(sites: Float64Array, size: readonly number[], band: number): number[] {
  const images: number[] = [];
  for (let site = 0; 2 * site < sites.length; site++) {
    for (let side = 0; side < 4; side++) {
      const axis = side >> 1,
        level = side & 1 ? size[axis] : 0;
      if (Math.abs(sites[2 * site + axis] - level) > band) continue;
      images.push(sites[2 * site], sites[2 * site + 1]);
      images[images.length - 2 + axis] = 2 * level - sites[2 * site + axis];
    }
  }
  const far = 4 * Math.max(...size);
  images.push(-far, -far, 1.1 * far, -far, 1.2 * far, 1.3 * far, -far, 1.4 * far);
  return images;
}

/** The box runs from the origin to `size`, and the sites lie strictly inside. The band widens until it is enough. */
export function boxDiagram(diagrams: Diagrams, sites: Float64Array, size: readonly number[], band: number): BoxDiagram {
  const { tolerance } = diagrams,
    diagram = diagrams.of(sites, mirror(sites, size, band));
  const { vertices } = diagram,
    sides = new Uint8Array(vertices.length / 2);
  for (let i = 0; i < vertices.length; i++) {
    const axis = i & 1,
      isHigh = 2 * vertices[i] > size[axis],
      depth = isHigh ? size[axis] - vertices[i] : vertices[i];
    if (depth > tolerance) continue;
    if (depth < -tolerance && band < Math.max(...size)) return boxDiagram(diagrams, sites, size, 2 * band);
    sides[i >> 1] |= 1 << (2 * axis + Number(isHigh));
    vertices[i] = isHigh ? size[axis] : 0;
  }
  return { ...diagram, sides };
}
