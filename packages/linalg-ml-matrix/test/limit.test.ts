import { fromTriplets } from "@hoffman/core";
import { expect, test } from "vitest";
import { mlMatrix } from "../src/index.ts";

test("refuses a matrix that is too large to hold densely, and states the limit", async () => {
  const matrix = fromTriplets(100_000, 50_000, [0], [0], [1]);
  expect(await mlMatrix.svd.solve({ matrix, rank: 1 })).toEqual({
    status: "failed",
    message: expect.stringContaining("limit of 25,000,000 entries"),
  });
});
