import { testConformance, testFlatMemory } from "../../conformance/test/suite.ts";
import { builtin } from "../src/index.ts";

await testConformance(builtin, ["lp: an empty row that cannot hold", "lp: a small coefficient", "lp: solveMany"], {
  skip: { "lp: a small coefficient": "the scaling of columns is left to core" },
});
testFlatMemory(builtin);
