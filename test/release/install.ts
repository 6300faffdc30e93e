// Packs the root and every published package, and installs them in projects outside the checkout.
import { mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { root, scratchFolder, succeed } from "../process.ts";

export const manifestOf = (folder) => JSON.parse(readFileSync(join(root, folder, "package.json"), "utf8"));

export const published = readdirSync(join(root, "packages")).filter((name) => !manifestOf(`packages/${name}`).private);

export async function project(folder, specifiers) {
  mkdirSync(folder);
  writeFileSync(join(folder, "package.json"), JSON.stringify({ name: "user", private: true, type: "module" }));
  symlinkSync(join(root, "examples"), join(folder, "examples"));
  await succeed("npm", ["install", "--prefer-offline", ...specifiers], { cwd: folder });
  return folder;
}

export default async function setup({ provide }) {
  let teardown;
  const scratch = scratchFolder((remove) => (teardown = remove));
  const pnpm = (...args) => succeed("npx", ["--yes", "--prefer-offline", manifestOf(".").packageManager, ...args]);

  await succeed("npm", ["pack", "--pack-destination", scratch]);
  await pnpm("run", "build:packages");
  await pnpm(...published.map((name) => `--filter=@hoffman/${name}`), "pack", "--pack-destination", scratch);

  const { version } = manifestOf(".");
  const tarballs = Object.fromEntries([
    ["root", join(scratch, `hoffman-${version}.tgz`)],
    ...published.map((name) => [name, join(scratch, `hoffman-${name}-${version}.tgz`)]),
  ]);
  provide("scratch", scratch);
  provide("tarballs", tarballs);
  provide("rootOnly", await project(join(scratch, "root-only"), [tarballs.root]));
  provide("everything", await project(join(scratch, "everything"), [...Object.values(tarballs), "glpk.js@5"]));
  return teardown;
}
