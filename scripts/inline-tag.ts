import type { Parser } from "assemblyscript";

/**
 * A compiler transform: a function whose doc comment ends in an inline tag is always inlined.
 * AssemblyScript's own way is a decorator on the function, which linters cannot parse.
 */
export const inlineTag = {
  async afterParse(parser: Parser): Promise<void> {
    const { Node, FunctionDeclaration } = await import("assemblyscript");
    for (const source of parser.sources.filter(({ isLibrary }) => !isLibrary)) {
      for (const statement of source.statements.filter((each) => each instanceof FunctionDeclaration)) {
        const { range } = statement;
        if (!/@inline\s*\*\/\s*$/.test(source.text.slice(Math.max(0, range.start - 32), range.start))) continue;
        const decorator = Node.createDecorator(Node.createIdentifierExpression("inline", range), null, range);
        statement.decorators = [decorator];
      }
    }
  },
};
