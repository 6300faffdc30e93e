import { testConformance, testFlatMemory } from "../../conformance/test/suite.ts";
import { simd } from "../src/index.ts";

await testConformance(simd, []);
testFlatMemory(simd);
