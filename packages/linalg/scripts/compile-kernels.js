import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";
import { toJavaScript } from "./to-javascript.js";

mkdirSync("generated", { recursive: true });
const flags = "-O3 --enable simd --runtime stub --importMemory --noExportMemory --noAssert".split(" ");
const { error, stderr } = await asc.main([
  "assembly/dense.ts",
  "assembly/blocks.ts",
  "assembly/pairs.ts",
  "assembly/supernodal/numeric.ts",
  "assembly/supernodal/solve.ts",
  "-o",
  "generated/kernels.wasm",
  ...flags,
]);
if (error) throw new Error(stderr.toString());
const binary = readFileSync("generated/kernels.wasm");
writeFileSync("generated/kernels.ts", `export const kernelsBase64: string = "${binary.toString("base64")}";\n`);
writeFileSync("generated/plain-kernels.js", toJavaScript(binary));
writeFileSync("generated/plain-kernels.d.ts", "export function plainKernels(buffer: ArrayBuffer): unknown;\n");
