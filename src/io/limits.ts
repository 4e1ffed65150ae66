/** The limits on files, as docs/formats.md states them. */
export const MAX_TAGS = 100_000;
/** Summed over the faces of a polyhedron. */
export const MAX_CELL_CORNERS = 32_768;
export const MAX_ARRAYS = 1000;
export const MAX_COMPONENTS = 1024;
/** Of one element, such as a surface in Gmsh. */
export const MAX_GROUPS = 64;
export const MAX_XML_TAG_BYTES = 65_536;
export const MAX_XML_NESTING = 64;

/** How many bytes the arrays of a file may take once they are expanded. */
export function expansionLimit(fileSize: number): number {
  return Math.min(2 ** 31 - 1, Math.max(2 ** 25, 200 * fileSize));
}
