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
  await succeed("npm", ["install", "--prefer-offline", "--no-audit", "--no-fund", ...specifiers], { cwd: folder });
  return folder;
}

export default async function setup({ provide }) {
  let teardown;
  const scratch = scratchFolder((remove) => (teardown = remove));
  const { version, packageManager } = manifestOf(".");
  const tarballs = Object.fromEntries([
    ["root", join(scratch, `hoffman-${version}.tgz`)],
    ...published.map((name) => [name, join(scratch, `hoffman-${name}-${version}.tgz`)]),
  ]);

  // Both chains below build what is stale, and must not do so at once.
  await succeed(process.execPath, ["scripts/setup.js"]);
  const packRoot = succeed("npm", ["pack", "--pack-destination", scratch]);
  const packOthers = succeed("npm", ["run", "build:packages"]).then(() => {
    const filters = published.map((name) => `--filter=@hoffman/${name}`);
    return succeed("npx", [
      "--yes",
      "--prefer-offline",
      packageManager,
      ...filters,
      "pack",
      "--pack-destination",
      scratch,
    ]);
  });
  const [rootOnly, everything] = await Promise.all([
    packRoot.then(() => project(join(scratch, "root-only"), [tarballs.root])),
    Promise.all([packRoot, packOthers]).then(() =>
      project(join(scratch, "everything"), [...Object.values(tarballs), "glpk.js@5"]),
    ),
  ]);
  for (const [name, value] of Object.entries({ scratch, tarballs, rootOnly, everything })) provide(name, value);
  return teardown;
}
