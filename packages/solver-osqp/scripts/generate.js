import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { writeRuntime } from "@hoffman/adapter-kit/embed";

// src/binding.ts calls into this very binary by table slot and struct offset, so any other must fail the build.
const SHA256 = "5f628a9d226eb781bb370cd6dcea1b4607643669ed73eeef36456591a6c980a4";

const bundle = readFileSync(new URL(import.meta.resolve("eigen")), "utf8");
const wasm = Buffer.from(bundle.match(/"(AGFzbQ[^"]+)"/)?.[1] ?? "", "base64");
if (createHash("sha256").update(wasm).digest("hex") !== SHA256) {
  throw new Error("eigen's WASM binary has changed: check every number in src/binding.ts against it");
}

// Bundlers keep a comment of this form, so it travels with the binary.
const glue = `/*! OSQP (Apache-2.0) as built in eigen-js, with Eigen (MPL-2.0) and code by Emmanuel Benazera (LGPL-3.0-or-later).
 * No warranty. The licences' texts are in Hoffman's third-party notices. Source: https://github.com/BertrandBev/eigen-js */`;
writeRuntime({ wasm, glue });
