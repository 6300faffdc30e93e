// Changesets versions the workspace but not the root, which ships @hoffman/hoffman under the name hoffman.
import { readFileSync, writeFileSync } from "node:fs";

const read = (path) => JSON.parse(readFileSync(path, "utf8"));

const { version } = read("packages/hoffman/package.json");
writeFileSync("package.json", `${JSON.stringify({ ...read("package.json"), version }, null, 2)}\n`);
