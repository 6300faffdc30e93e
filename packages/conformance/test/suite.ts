// What every backend in this repository runs: the conformance checks as vitest tests, and a test for leaks.
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { fromRows } from "@hoffman/core";
import { expect, test, vi } from "vitest";
import { checkConformance } from "../src/index.ts";
import { planted } from "../src/programs.ts";

/** `skipped` names every check that is expected to be skipped, so that a new skip fails. */
export async function testConformance(backend, skipped, options = {}) {
  const printers = (["log", "warn", "error"] as const).map((method) => vi.spyOn(console, method));
  const { checks } = await checkConformance(backend, options);
  const printed = printers.flatMap((printer) => printer.mock.calls);
  vi.restoreAllMocks();

  for (const { name, outcome, reason } of checks) {
    test(name, ({ skip }) => {
      skip(outcome === "skipped", reason);
      expect(outcome, reason).toBe("passed");
    });
  }
  test("skips only what is expected", () => {
    expect(checks.filter(({ outcome }) => outcome === "skipped").map(({ name }) => name)).toEqual(skipped);
  });
  test("prints nothing", () => expect(printed).toEqual([]));
}

setFlagsFromString("--expose-gc");
const collectGarbage = runInNewContext("gc");

/** `external` counts WASM memories and typed arrays. */
async function bytesInUse() {
  for (let pass = 0; pass < 2; pass++) {
    collectGarbage();
    await new Promise(setImmediate);
  }
  const { heapUsed, external } = process.memoryUsage();
  return heapUsed + external;
}

/** The most that memory stands above its level after a warm-up, over 1,000 solves shared among the ports. */
export async function memoryGrowth(backend) {
  const basis = Int32Array.of(0);
  const column = fromRows([[1], [-1], [-2], [3], [-1]]);
  const problems = {
    // With no cost, first-order methods allocate as much and finish far sooner.
    lp: { ...planted(1, 30, 12, false).program, cost: new Float64Array(12) },
    qp: planted(2, 30, 12, true).program,
    convex: { matrix: column },
    svd: { matrix: column, rank: 1, basisRows: basis, basisColumns: basis },
  };
  const ports = Object.keys(problems).filter((port) => backend[port]);
  const solveAndMeasure = async (solves) => {
    for (let k = 0; k < solves; k++) {
      const port = ports[k % ports.length];
      const { x, message } = await backend[port].solve(problems[port]);
      if (!x) throw new Error(`${port} gave no point: ${message}`);
    }
    return bytesInUse();
  };
  const start = await solveAndMeasure(50);
  return Math.max(await solveAndMeasure(500), await solveAndMeasure(500)) - start;
}

export const FLAT_BYTES = 2 ** 21;

export function testFlatMemory(backend) {
  test("1,000 solves in a row leave memory flat", async () => {
    expect(await memoryGrowth(backend)).toBeLessThan(FLAT_BYTES);
  });
}
