import { expect, test, vi } from "vitest";
import { planted } from "../../conformance/src/programs.ts";
import { glpk } from "../src/index.ts";

vi.mock("glpk.js/node", () => {
  throw new Error("Cannot find package 'glpk.js'");
});

test("without glpk.js, the error gives the install command", async () => {
  await expect(glpk.lp.solve(planted(1, 6, 3, false).program)).rejects.toMatchObject({
    code: "usage",
    message: expect.stringContaining("npm install glpk.js"),
  });
});
