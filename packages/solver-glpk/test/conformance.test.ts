import { testConformance, testFlatMemory } from "../../conformance/test/suite.ts";
import { glpk } from "../src/index.ts";

await testConformance(glpk, ["lp: solveMany", "lp: complementaryPairs"]);
testFlatMemory(glpk);
