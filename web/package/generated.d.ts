// What build/package.js supplies when it bundles the package.

declare module "generated:loader" {
  export interface Loaded {
    stackSave(): number;
    stackRestore(pointer: number): void;
  }
  export default function load(settings: {
    host: WebAssembly.ModuleImports;
    instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): object;
  }): Promise<Loaded>;
}

declare module "generated:wasm" {
  /** The module, gzipped and in base64. */
  const bytes: string;
  export default bytes;
}

declare module "generated:widths" {
  /** For each face, runs of consecutive characters: the first code point, then each width in thousandths of an em. */
  const faces: Record<string, number[][]>;
  export default faces;
}

declare module "generated:about" {
  export const arrowplaceVersion: string;
  export const graphvizVersion: string;
  export const engines: string[];
  export const formats: string[];
}
