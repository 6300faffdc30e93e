import { expect, test, vi } from "vitest";
import { plainKernels } from "../generated/plain-kernels.js";

/** Everything that the kernels compute, from a fresh copy of the package, and the names of those that it called. */
async function compute(hasRoom) {
  const called = new Set();
  const watched = (kernels) => new Proxy(kernels, { get: (_, name) => called.add(name) && kernels[name] });
  vi.resetModules();
  vi.doMock("../src/address-space.ts", () => ({ hasRoomForMemories: () => hasRoom }));
  vi.doMock("../generated/plain-kernels.js", () => ({ plainKernels: (buffer) => watched(plainKernels(buffer)) }));
  const { filled, findBasis, fromRows, seededVector } = await import("../src/index.ts");
  const { BlockSolver } = await import("../src/saddle/block-solver.ts");
  const { DenseNormalEquations } = await import("../src/saddle/dense.ts");
  const { SupernodalLdl } = await import("../src/saddle/supernodal-ldl.ts");
  const { analyse } = await import("../src/saddle/symbolic.ts");

  const results = [];
  for (const [rows, columns, density] of [
    [1, 1, 1],
    [7, 3, 1],
    [61, 70, 1],
    [261, 45, 0.05],
    [150, 171, 0.2],
    [403, 350, 0.008],
  ]) {
    const entry = (value) => (Math.abs(value) < density ? value / density : 0);
    const matrix = fromRows(Array.from({ length: rows }, (_, i) => seededVector(columns, i).map(entry)));
    const [f, g] = [seededVector(columns, 901), seededVector(rows, 902)];
    const sparse = new SupernodalLdl(matrix, analyse(matrix));
    const others = [
      new SupernodalLdl(matrix, analyse(matrix), 1e-25),
      new DenseNormalEquations(matrix, false),
      new DenseNormalEquations(matrix, true, "qr"),
    ];
    // The first diagonal is so small that pivots have to be raised.
    for (const size of [1e-40, 2]) {
      const diagonal = { x: filled(columns, size), y: filled(rows, size) };
      for (const factorisation of [sparse, ...others]) {
        factorisation.factor(diagonal.x, diagonal.y);
        results.push(factorisation.solve(f, g));
      }
      results.push(new BlockSolver(sparse, diagonal, diagonal).solve([f, filled(columns, 1)], 1e-10));
    }
    results.push(findBasis({ given: matrix, scaled: matrix, reading: "binary" }));
  }
  return { results, called: [...called].sort() };
}

test("every JavaScript kernel gives the same bits as its WebAssembly form", async () => {
  const [simd, plain] = [await compute(true), await compute(false)];
  expect(simd.called).toEqual([]);
  expect(plain.called).toEqual(Object.keys(plainKernels(new ArrayBuffer(0))).sort());
  expect(plain.results).toEqual(simd.results);
});

test("JavaScript takes over when the engine refuses a memory", async () => {
  vi.resetModules();
  vi.doMock("../src/address-space.ts", () => ({ hasRoomForMemories: () => true }));
  const { workspace } = await import("../src/kernels.ts");
  const memory = vi.spyOn(WebAssembly, "Memory").mockImplementation(
    class {
      constructor() {
        throw new RangeError("could not allocate memory");
      }
    },
  );
  const { kernels, t, x, y } = workspace({ t: 4, x: 4, y: 4 });
  expect(memory).toHaveBeenCalled();
  memory.mockRestore();
  t.set([1, 2, 3, 4]);
  x.fill(1);
  kernels.multiply(t.byteOffset, 1, 4, x.byteOffset, y.byteOffset);
  expect(y[0]).toBe(10);
});
