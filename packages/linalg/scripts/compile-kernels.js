import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import asc from "assemblyscript/asc";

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
const base64 = readFileSync("generated/kernels.wasm").toString("base64");
writeFileSync("generated/kernels.ts", `export const kernelsBase64: string = "${base64}";\n`);
