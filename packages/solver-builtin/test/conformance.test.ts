import { testConformance, testFlatMemory } from "../../conformance/test/suite.ts";
import { builtin } from "../src/index.ts";

await testConformance(builtin, ["lp: solveMany"]);
testFlatMemory(builtin);
