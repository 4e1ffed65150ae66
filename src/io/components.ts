/** The names of a field's components, where they are known. */
export function componentNames(name: string, components: number, dimension: number): string[] | undefined {
  if (/stress|strain|moment|curvature/i.test(name) && components === 3 * (dimension - 1))
    return dimension === 2 ? ["xx", "yy", "xy"] : ["xx", "yy", "zz", "yz", "xz", "xy"];
  return components === dimension ? ["x", "y", "z"].slice(0, dimension) : undefined;
}
