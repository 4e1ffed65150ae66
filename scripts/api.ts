/** Writes docs/api.md, the public contract, from the built package. With --check, only compares. */
import { execFileSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import ts from "typescript";

const PAGE = "docs/api.md";

interface Schema {
  readonly properties?: Record<string, Schema>;
  readonly anyOf?: Schema[];
  readonly const?: string;
  readonly $defs?: Record<string, Schema>;
}

const { exports } = JSON.parse(readFileSync("package.json", "utf8")) as { exports: Record<string, { types?: string }> };
const entries = Object.entries(exports).flatMap(([path, { types }]) =>
  types ? [[`polytopal${path.slice(1)}`, types]] : [],
);
const program = ts.createProgram(
  entries.map(([, file]) => file),
  { module: ts.ModuleKind.NodeNext, types: [], skipLibCheck: true },
);
const checker = program.getTypeChecker(),
  shown = new Set<ts.Node>();
const resolved = (symbol: ts.Symbol): ts.Symbol =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

/** A declaration with its comment, followed by those of the package's own that it refers to and that are not shown yet. */
function declare(symbol: ts.Symbol, exported: ReadonlySet<ts.Symbol>): string[] {
  return (symbol.declarations ?? []).flatMap((declaration) => {
    const node = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
    if (shown.has(node) || !ts.isSourceFile(node.parent) || !node.parent.fileName.includes("dist/types/")) return [];
    shown.add(node);
    const comment = ts.getLeadingCommentRanges(node.parent.text, node.pos)?.at(-1),
      used: ts.Symbol[] = [];
    const visit = (child: ts.Node): void => {
      const found = ts.isIdentifier(child) ? checker.getSymbolAtLocation(child) : undefined;
      if (found && !exported.has(resolved(found))) used.push(resolved(found));
      child.forEachChild(visit);
    };
    visit(node);
    const text = node.parent.text
      .slice(comment?.pos ?? node.getStart(), node.end)
      .replace(/^(export )?(declare )?/gm, "")
      .replace(/^ +(#private|private .*);\n/gm, "");
    return [text.replaceAll("    ", "  "), ...used.flatMap((each) => declare(each, exported))];
  });
}

const modules = entries.map(([name, file]) => {
  const module = checker.getSymbolAtLocation(program.getSourceFile(file) as ts.SourceFile) as ts.Symbol;
  return {
    name,
    symbols: checker
      .getExportsOfModule(module)
      .sort((a, b) => a.name.localeCompare(b.name, "en"))
      .map(resolved),
  };
});
const exported = new Set(modules.flatMap(({ symbols }) => symbols));
const isShown = ({ declarations = [] }: ts.Symbol): boolean =>
  declarations.some((each) => shown.has(ts.isVariableDeclaration(each) ? each.parent.parent : each));
const library = modules.flatMap(({ name, symbols }) => [
  `## \`${name}\``,
  ...(symbols.some(isShown)
    ? [
        `As above: ${symbols
          .filter(isShown)
          .map(({ name }) => name)
          .join(", ")}.`,
      ]
    : []),
  ...symbols
    .filter((symbol) => !isShown(symbol))
    .flatMap((symbol) => [`### ${symbol.name}`, `\`\`\`ts\n${declare(symbol, exported).join("\n\n")}\n\`\`\``]),
]);

const schema = JSON.parse(readFileSync("dist/problem.schema.json", "utf8")) as Schema;
const keysOf = ({ properties = {} }: Schema): string =>
  Object.keys(properties)
    .filter((key) => key !== "type")
    .map((key) => `\`${key}\``)
    .join(" ");
const calls = Object.entries(schema.$defs ?? {}).flatMap(([family, { anyOf = [] }]) =>
  anyOf.flatMap((call) =>
    call.properties?.type ? [`| ${family} | \`${call.properties.type.const}\` | ${keysOf(call)} |`] : [],
  ),
);

function helpOf(...command: string[]): string[] {
  const help = execFileSync(process.execPath, ["dist/cli.js", ...command, "--help"], { encoding: "utf8" });
  const inner = [...(help.split("Commands:")[1] ?? "").matchAll(/^ {2}(?!help)(\w+)/gm)].map(([, name]) => name);
  return inner.length > 0 ? inner.flatMap((name) => helpOf(...command, name)) : [`\`\`\`text\n${help}\`\`\``];
}

const page = `${[
  "# API reference",
  "Every public name. `npm run api` writes this page from the built package, and CI fails if they differ. A type that is shown under another's heading is not exported.",
  ...library,
  "## The problem file",
  `Its keys are ${keysOf(schema)}.`,
  ["| Family | Type | Keys |", "|---|---|---|", ...calls].join("\n"),
  "## The command line",
  ...helpOf(),
].join("\n\n")}\n`;

if (!process.argv.includes("--check")) writeFileSync(PAGE, page);
else if (readFileSync(PAGE, "utf8") !== page)
  throw new Error(`the public API differs from ${PAGE}; if that is meant, and breaks nothing, run npm run api`);
