import js from "@eslint/js";
import ts from "typescript-eslint";

/** The folders of src/, lowest first. Each imports only from itself and the lines above its own. */
const layers = [
  ["wasm"],
  ["expression", "geometry", "sparse"],
  ["mesh"],
  ["space"],
  ["natural"],
  ["moments", "elements"],
  ["physics"],
  ["analysis"],
  ["io", "plot"],
  ["problem"],
  ["node", "worker"],
  ["cli"],
];

const oneWayImports = layers.flatMap((layer, level) =>
  layer.map((folder) => {
    const above = layers.slice(level + 1).flat();
    const patterns = [];
    if (above.length > 0) patterns.push({ regex: `^(\\.\\./)+(${above.join("|")})/`, message: "Imports go one way." });
    if (folder !== "node" && folder !== "cli")
      patterns.push({ regex: "^node:", message: "This runs in browsers too." });
    return { files: [`src/${folder}/**`], rules: { "no-restricted-imports": ["error", { patterns }] } };
  }),
);

export default ts.config(
  { ignores: ["**/dist", ".cache", "src/wasm/generated"] },
  js.configs.recommended,
  ts.configs.strict,
  { files: ["**/*.js"], languageOptions: { globals: { process: "readonly", console: "readonly" } } },
  {
    files: ["{src,assembly,bench,scripts}/**/*.ts"],
    rules: { "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }] },
  },
  { files: ["test/**"], rules: { "@typescript-eslint/no-non-null-assertion": "off" } },
  ...oneWayImports,
);
