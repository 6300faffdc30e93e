import { buildCommand } from "./workspace.js";

buildCommand();
// npm runs scripts from the package's root, but the user's paths start where they typed the command.
process.chdir(process.env.INIT_CWD ?? ".");
await import("../dist/cli.js");
