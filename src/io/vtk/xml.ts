/** Just enough XML for VTK's files, which may end in raw bytes that no XML parser takes. Text stays in the file's bytes. */
import { MAX_ARRAYS, MAX_TAGS, MAX_XML_NESTING, MAX_XML_TAG_BYTES } from "../limits.ts";
import type { Scanner } from "../scanner.ts";
import { decodeBytes } from "../text.ts";

/** Names of elements and attributes are in lower case. */
export interface XmlElement {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: XmlElement[];
  /** The positions of its own text, as start and end of each run. */
  readonly text: number[];
  /** The position after its opening tag. */
  readonly start: number;
}

const OPEN = 60,
  CLOSE = 62,
  DASH = 45,
  MAX_ELEMENTS = 2 * (MAX_TAGS + 16 * MAX_ARRAYS);
const ENTITIES: Readonly<Record<string, string>> = { lt: "<", gt: ">", amp: "&", quot: '"', apos: "'" };

function unescapeText(text: string): string {
  return text.replace(
    /&(?:#(\d{1,7}|x[\da-fA-F]{1,6})|(lt|gt|amp|quot|apos));/g,
    (_, code?: string, name: string = "") =>
      code ? String.fromCodePoint(Math.min(Number(`0${code}`), 0x10ffff)) : ENTITIES[name],
  );
}

/** The position after the tag or comment at the scanner. */
function endOfTag(scanner: Scanner, isComment: boolean): number {
  const { bytes, position } = scanner;
  for (let p = position + 1, quotation = 0; p < bytes.length; p++) {
    if (isComment) {
      if (bytes[p] === CLOSE && bytes[p - 1] === DASH && bytes[p - 2] === DASH) return p + 1;
    } else if (p - position > MAX_XML_TAG_BYTES) throw scanner.error(`a tag is longer than ${MAX_XML_TAG_BYTES} bytes`);
    else if (quotation) quotation = bytes[p] === quotation ? 0 : quotation;
    else if (bytes[p] === 34 || bytes[p] === 39) quotation = bytes[p];
    else if (bytes[p] === CLOSE) return p + 1;
  }
  throw scanner.cutOff("the end of a tag");
}

/** The document, up to the start of any AppendedData. */
export function parseXml(scanner: Scanner): XmlElement {
  const { bytes } = scanner,
    root: XmlElement = { name: "", attributes: new Map(), children: [], text: [], start: 0 },
    open = [root];
  for (let count = 0; ; count++) {
    const parent = open[open.length - 1],
      at = bytes.indexOf(OPEN, scanner.position);
    if (at >= 0) parent.text.push(scanner.position, at);
    scanner.position = at < 0 ? bytes.length : at;
    if (at < 0 && parent === root) return root;
    if (at < 0) throw scanner.cutOff(`the end of ${parent.name}`);
    if (count > MAX_ELEMENTS) throw scanner.error(`there are more than ${MAX_ELEMENTS} XML tags`);
    const isComment = bytes[at + 2] === DASH && bytes[at + 3] === DASH;
    scanner.position = endOfTag(scanner, isComment);
    const tag = isComment ? "!" : decodeBytes(bytes.subarray(at + 1, scanner.position - 1));
    if (/^[!?]/.test(tag)) continue;
    const name = tag.split(/\s|\/$/, 1)[0].toLowerCase();
    if (name[0] === "/") {
      if (parent === root || name !== `/${parent.name}`)
        throw scanner.error(`<${name.slice(0, 40)}> closes no open element`);
      open.pop();
      continue;
    }
    const pairs = [...tag.matchAll(/\s([\w:]+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g)];
    const attributes = new Map(
      pairs.map(([, key, double, single]) => [key.toLowerCase(), unescapeText(double ?? single)]),
    );
    const element: XmlElement = { name, attributes, children: [], text: [], start: scanner.position };
    parent.children.push(element);
    if (name === "appendeddata") return root;
    if (!tag.endsWith("/") && open.push(element) > MAX_XML_NESTING)
      throw scanner.error(`it nests more than ${MAX_XML_NESTING} levels deep`);
  }
}

export function childrenOf(parent: XmlElement | undefined, name: string): XmlElement[] {
  return parent?.children.filter((child) => child.name === name) ?? [];
}
