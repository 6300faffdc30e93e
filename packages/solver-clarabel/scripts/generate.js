import { readFileSync } from "node:fs";
import { patch, writeRuntime } from "@hoffman/adapter-kit/embed";

const folder = new URL("../wasm/pkg/web/", import.meta.resolve("cvxjs"));
const read = (name) => readFileSync(new URL(name, folder));

// The glue keeps one instance in module variables. Inside a function, it can make a fresh one after a panic.
const body = patch(read("clarabel_wasm.js").toString(), [
  ["export function solve", "function solve"],
  ["export function test_wasm", "function test_wasm"],
  ["export function version", "function version"],
  ["export { initSync };", ""],
  ["export default __wbg_init;", ""],
  ["new URL('clarabel_wasm_bg.wasm', import.meta.url)", "undefined"],
  // Naming these makes Node load its HTTP parser, whose own WebAssembly memory ends the process if it does not fit.
  ["typeof Response === 'function'", "false"],
  ["typeof Request === 'function'", "false"],
]);

writeRuntime({
  wasm: read("clarabel_wasm_bg.wasm"),
  glue: `export async function createClarabel(compiled) {
${body}
const { memory } = await __wbg_init({ module_or_path: compiled });
return { solve, memory };
}`,
  types: `type Csc = [starts: Int32Array, indices: Int32Array, values: Float64Array];
export interface Clarabel {
  readonly memory: WebAssembly.Memory;
  solve(
    ...data: [...P: Csc, q: Float64Array, ...A: Csc, b: Float64Array, n: number, m: number, cones: string, settings: string]
  ): { status: string; x?: number[]; z?: number[] };
}
export function createClarabel(compiled: WebAssembly.Module): Promise<Clarabel>;`,
});
