import { fromRows } from "@hoffman/core";
import { expect, test, vi } from "vitest";
import { highs } from "../src/index.ts";
import { runtime } from "../src/runtime.ts";

/** Minimise ½‖x‖² with Σx ≥ n, which x = 1 does. Its null space has n − 1 dimensions. */
function shortestInHalfSpace(n) {
  const filled = (value, length = n) => new Float64Array(length).fill(value);
  return {
    cost: filled(0),
    curvature: filled(1),
    matrix: fromRows([[...filled(1)]]),
    rowLower: filled(n, 1),
    rowUpper: filled(Infinity, 1),
    columnLower: filled(-Infinity),
    columnUpper: filled(Infinity),
  };
}

// HiGHS takes minutes on a null space past its true default of 4,000, so its models here start with a lower one.
test("a QP is solved although its null space passes HiGHS's default limit", async () => {
  const instance = await runtime.run((own) => own, expect.unreachable);
  const createModel = instance.createModel.bind(instance);
  const spy = vi.spyOn(instance, "createModel").mockImplementation(() => {
    const model = createModel();
    expect(model.options.get("qp_nullspace_limit")).toBe(4000);
    model.options.set("qp_nullspace_limit", 10);
    return model;
  });
  const { status, x } = await highs.qp.solve(shortestInHalfSpace(50));
  const models = spy.mock.results.length;
  spy.mockRestore();
  expect(models).toBe(1);
  expect(status).toBe("optimal");
  expect([...x]).toEqual(Array(50).fill(expect.closeTo(1, 9)));
});

test("a QP whose null space cannot fit in memory is refused by name, with no work done", async () => {
  expect(await highs.qp.solve(shortestInHalfSpace(20_000))).toEqual({
    status: "failed",
    message: expect.stringMatching(/at least 19999 dimensions.*qp_nullspace_limit of 6000.*another QP solver/),
  });
});
