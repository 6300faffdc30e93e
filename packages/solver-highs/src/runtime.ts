import { compilePacked, once, Runtime } from "@hoffman/adapter-kit";
import type { Highs } from "highs";

const load = once(async () => {
  const { createHighs, packedWasm } = await import("../generated/runtime.js");
  return { createHighs, module: await compilePacked(packedWasm) };
});

async function create(): Promise<Highs> {
  const { createHighs, module } = await load();
  return new Promise((resolve, reject) => {
    createHighs({
      instantiateWasm: (imports, receive) => WebAssembly.instantiate(module, imports).then(receive, reject),
    }).then(resolve, reject);
  });
}

export const runtime: Runtime<Highs> = new Runtime({
  name: "HiGHS",
  create,
  memoryBytes: (highs) => highs.memoryBytes,
});
