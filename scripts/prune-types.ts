/** Leaves only the declarations that users can reach. The others may name members that were stripped as internal. */
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import ts from "typescript";

/** The statements, and the names within imports and exports, that the entries lead to. */
function reachable(
  checker: ts.TypeChecker,
  entries: readonly ts.SourceFile[],
  own: ReadonlySet<ts.SourceFile>,
): Set<ts.Node> {
  const kept = new Set<ts.Node>();
  const keep = (node: ts.Node): void => {
    if (kept.has(node)) return;
    kept.add(node);
    visit(node);
  };
  const follow = (symbol?: ts.Symbol): void => {
    for (const declaration of symbol?.declarations ?? []) {
      const unit = ts.findAncestor(
        declaration,
        (node) => ts.isImportOrExportSpecifier(node) || (node.parent && ts.isSourceFile(node.parent)),
      );
      if (unit && own.has(unit.getSourceFile())) keep(unit);
    }
    if (symbol && symbol.flags & ts.SymbolFlags.Alias) follow(checker.getImmediateAliasedSymbol(symbol));
  };
  const visit = (node: ts.Node): void =>
    ts.isIdentifier(node) ? follow(checker.getSymbolAtLocation(node)) : ts.forEachChild(node, visit);
  for (const entry of entries) entry.statements.forEach(keep);
  return kept;
}

function keptText(statement: ts.Statement, kept: ReadonlySet<ts.Node>): string {
  if (kept.has(statement)) return statement.getFullText();
  const list = ts.isImportDeclaration(statement)
    ? statement.importClause?.namedBindings
    : ts.isExportDeclaration(statement)
      ? statement.exportClause
      : undefined;
  const names = list && "elements" in list ? [...list.elements].filter((name) => kept.has(name)) : [];
  if (!list || names.length === 0) return "";
  return statement.getFullText().replace(list.getText(), () => `{ ${names.map((name) => name.getText()).join(", ")} }`);
}

export function pruneTypes(folder: string, entries: readonly string[]): void {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) => path.endsWith(".d.ts"));
  const program = ts.createProgram(
    paths.map((path) => resolve(folder, path)),
    { module: ts.ModuleKind.NodeNext, types: [], noLib: true },
  );
  const filesAt = (list: readonly string[]): ts.SourceFile[] =>
    list.flatMap((path) => program.getSourceFile(resolve(folder, path)) ?? []);
  const kept = reachable(program.getTypeChecker(), filesAt(entries), new Set(filesAt(paths)));
  for (const file of filesAt(paths)) {
    const text = file.statements
      .map((statement) => keptText(statement, kept))
      .join("")
      .trim();
    const library = text.includes("Symbol.dispose") ? '/// <reference lib="esnext.disposable" />\n' : "";
    if (text) writeFileSync(file.fileName, `${library}${text}\nexport {};\n`);
    else rmSync(file.fileName);
  }
}
