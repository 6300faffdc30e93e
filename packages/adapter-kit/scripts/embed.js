// Build-time helpers that turn a solver's npm package into modules that any bundler can carry.
import { mkdirSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

/** Applies each [text, replacement], and fails the build if a new release of the solver has moved the text. */
export function patch(source, replacements) {
  return replacements.reduce((patched, [text, replacement]) => {
    const parts = patched.split(text);
    if (parts.length !== 2) throw new Error(`Expected one place to patch, found ${parts.length - 1}: ${text}`);
    return parts.join(replacement);
  }, source);
}

/** Writes generated/runtime.js, which exports the glue's names and the gzipped binary as `packedWasm`. */
export function writeRuntime({ wasm, glue = "", types = "" }) {
  const packed = gzipSync(wasm, { level: 9 }).toString("base64");
  mkdirSync("generated", { recursive: true });
  writeFileSync("generated/runtime.js", `${glue}\nexport const packedWasm = "${packed}";\n`);
  writeFileSync("generated/runtime.d.ts", `${types}\nexport const packedWasm: string;\n`);
}
