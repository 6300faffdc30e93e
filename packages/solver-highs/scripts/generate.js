import { readFileSync } from "node:fs";
import { patch, writeRuntime } from "@hoffman/adapter-kit/embed";

const read = (specifier) => readFileSync(new URL(import.meta.resolve(specifier)));

// With the binary embedded, the glue needs neither Node's modules nor its own address, which would trouble bundlers.
const glue = patch(read("highs").toString(), [
  ['globalThis.process?.versions?.node&&globalThis.process?.type!="renderer"', "false"],
  ['const{createRequire}=await import("node:module");var require=createRequire(import.meta.url)', "var require"],
  ["_scriptName=import.meta.url", '_scriptName=""'],
  ['new URL("highs.wasm",import.meta.url).href', '""'],
  ["export default Module;", "export { Module as createHighs };"],
]);

writeRuntime({
  wasm: read("highs/runtime"),
  glue,
  types: `export function createHighs(hooks: {
  instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): void;
}): Promise<import("highs").Highs>;`,
});
