import { testConformance, testFlatMemory } from "../../../packages/conformance/test/suite.ts";
import scs from "../scs.js";

await testConformance(scs, ["lp: a small coefficient", "lp: solveMany", "lp: complementaryPairs"], {
  skip: { "lp: a small coefficient": "SCS cannot scale away ten orders of magnitude" },
});
testFlatMemory(scs);
