// Core's checks stop a lying solver before it can cause a disagreement, so here a result is spoiled after them.
import { fileURLToPath } from "node:url";
import { crosscheck } from "@hoffman/crosscheck";
import { Command } from "commander";
import { expect, onTestFinished, test, vi } from "vitest";
import { addCompare } from "../src/commands/compare.ts";

vi.mock("@hoffman/hoffman", async (importOriginal) => {
  const library = await importOriginal();
  const compare = async (matrix) => {
    const highs = await library.bound(matrix, { jobs: 0 });
    return crosscheck(matrix, { highs, osqp: { ...highs, paper: { ...highs.paper, boundN: 3 } } });
  };
  return { ...library, compare };
});

test("a disagreement gives the step, its size and the culprit, and exit 1", async () => {
  const write = vi.spyOn(process.stdout, "write").mockReturnValue(true);
  onTestFinished(() => {
    write.mockRestore();
    process.exitCode = undefined;
  });
  const program = new Command();
  addCompare(program);
  const wedge = fileURLToPath(new URL("../../../examples/wedge.csv", import.meta.url));
  await program.parseAsync(["compare", wedge, "--backends", "highs,osqp"], { from: "user" });

  const text = write.mock.calls.map(([chunk]) => chunk).join("");
  expect(process.exitCode).toBe(1);
  expect(text).toMatch(/disagreement at boundN: .*4 by highs and 3 by osqp.*0\.25.*Wrong: osqp/);
  expect(text).toMatch(/^highs +1 of 1 +0 +0 +0 .*\nosqp +1 of 1 +0 +0 +1 /m);
});
