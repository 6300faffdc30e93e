import { fromRows } from "@hoffman/core";
import { hasRoomForMemories } from "@hoffman/linalg/address-space";
import { builtin } from "@hoffman/solver-builtin";
import { afterEach, expect, test, vi } from "vitest";
import { autoSolvers } from "../src/auto.ts";
import { bound } from "../src/index.ts";

vi.mock("@hoffman/linalg/address-space", { spy: true });
afterEach(() => vi.restoreAllMocks());

const A = [
  [1, 0],
  [-1, 0],
  [0, 1],
  [1, 1],
];

test("outside solvers that cannot load end a job that names them, but not one on auto", async () => {
  const instantiate = vi.spyOn(WebAssembly, "instantiate").mockRejectedValue(new RangeError("Out of memory"));
  await expect(bound(A, { backend: "highs", jobs: 0 })).rejects.toMatchObject({
    code: "too-large",
    message: expect.stringContaining("HiGHS cannot load"),
  });

  const { paper } = await bound(A, { effort: "paper", jobs: 0 });
  instantiate.mockClear();
  vi.spyOn(builtin.qp, "solve").mockResolvedValue({ status: "failed" });
  const standIn = await bound(A, { effort: "paper", jobs: 0 });
  expect(instantiate).toHaveBeenCalled();
  expect(standIn.upper).toBeGreaterThanOrEqual(paper.bound * (1 - 1e-9));
});

test.each([true, false])("the searches may use HiGHS only if there is room for it: %s", (hasRoom) => {
  vi.mocked(hasRoomForMemories).mockReturnValue(hasRoom);
  const highs = autoSolvers(fromRows(A)).lp.find(({ name }) => name === "highs");
  expect(highs.suitsWarmStarts({})).toBe(hasRoom);
});
