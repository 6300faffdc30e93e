import { fromRows } from "@hoffman/core";
import { describe, expect, test, vi } from "vitest";
import { objective, planted } from "../../conformance/src/programs.ts";
import { clarabel } from "../../solver-clarabel/src/index.ts";
import { glpk } from "../../solver-glpk/src/index.ts";
import { highs } from "../../solver-highs/src/index.ts";
import { osqp } from "../../solver-osqp/src/index.ts";

const { program, optimum } = planted(1, 6, 3, false);

describe.each([highs, glpk, osqp, clarabel])("$name", ({ lp }) => {
  test("fails quietly on a corrupt program, and solves the next", async () => {
    const log = vi.spyOn(console, "log");
    const columnIndices = program.matrix.columnIndices.map(() => 0);
    const corrupt = {
      ...program,
      matrix: { ...program.matrix, columnIndices },
      cost: program.cost.map(() => Number.NaN),
    };
    expect((await lp.solve(corrupt)).status).toMatch(/failed|stopped/);
    expect(log).not.toHaveBeenCalled();
    log.mockRestore();
    expect(objective(program, (await lp.solve(program)).x)).toBeCloseTo(optimum, 7);
  });

  test("stops when it has no time", async () => {
    expect(await lp.solve(program, { timeLimit: 0 })).toEqual({ status: "stopped", message: "time limit reached" });
  });

  test("answers a program with crossed bounds or no variables", async () => {
    expect(
      (await lp.solve({ ...program, columnUpper: program.cost.map(() => 0), columnLower: program.cost.map(() => 1) }))
        .status,
    ).toBe("infeasible");
    const [none, zero] = [Float64Array.of(), Float64Array.of(0)];
    const empty = {
      cost: none,
      columnLower: none,
      columnUpper: none,
      matrix: fromRows([[]]),
      rowLower: zero,
      rowUpper: zero,
    };
    expect(await lp.solve(empty)).toMatchObject({ status: "optimal", x: none });
  });
});
