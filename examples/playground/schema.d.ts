declare module "polytopal/problem.schema.json" {
  interface Call {
    readonly properties?: {
      readonly type: { readonly const: string };
      readonly order?: { readonly minimum?: number; readonly maximum?: number };
    };
  }
  const schema: { readonly $defs: { readonly element: { readonly anyOf: readonly Call[] } } };
  export default schema;
}
