import { Runtime } from "@hoffman/adapter-kit";
import { HoffmanError } from "@hoffman/core";
import type { LP, Options, Result } from "glpk.js";

/** What the two builds of glpk.js share. Node's solves at once; the browser's solves in a worker of its own. */
export interface Glpk {
  solve(lp: LP, options: Options): Result | Promise<Result>;
  terminate?(): void;
}

type Factory = () => Promise<Glpk>;

async function importOrExplain(load: () => Promise<{ default: Factory }>): Promise<Factory> {
  try {
    const factory = (await load()).default;
    // Bundlers may put an empty module in the place of a missing optional peer.
    if (typeof factory === "function") return factory;
    throw new Error("the module is empty");
  } catch (cause) {
    const message =
      "The glpk backend needs glpk.js, which is GPL-3.0 and so is not bundled. Install it with: npm install glpk.js";
    throw Object.assign(new HoffmanError("usage", message), { cause });
  }
}

/** The specifier is a variable so that bundlers leave Node's build out of a page. */
const importUnbundled = (specifier: string) => import(/* @vite-ignore */ /* webpackIgnore: true */ specifier);

/** Bundlers include glpk.js where it is installed. They let it be missing only if the import stands right inside a `try`. */
async function importForBrowser(): Promise<{ default: Factory }> {
  try {
    return await import("glpk.js");
  } catch (cause) {
    throw new Error("glpk.js is not in the bundle", { cause });
  }
}

/**
 * GLPK prints its internal errors whatever its message level, through the console methods that it finds as it loads.
 * It is given ones that hold back what is printed during a solve, for the failure's message.
 */
async function createQuietly(factory: Factory): Promise<Glpk> {
  const { log, error } = console;
  let printed: unknown[] | undefined;
  const quiet =
    (print: typeof log) =>
    (...parts: unknown[]) =>
      printed ? printed.push(...parts) : print.apply(console, parts);
  Object.assign(console, { log: quiet(log), error: quiet(error) });
  const glpk = await factory().finally(() => Object.assign(console, { log, error }));
  return {
    solve(lp, options) {
      printed = [];
      try {
        return glpk.solve(lp, options);
      } catch (cause) {
        throw printed.length > 0 ? new Error(printed.join("; "), { cause }) : cause;
      } finally {
        printed = undefined;
      }
    },
  };
}

async function create(): Promise<Glpk> {
  const inNode = (globalThis as { process?: { versions?: { node?: string } } }).process?.versions?.node;
  if (inNode) return createQuietly(await importOrExplain(() => importUnbundled("glpk.js/node")));
  return (await importOrExplain(importForBrowser))();
}

export const runtime: Runtime<Glpk> = new Runtime({ name: "GLPK", create, close: (glpk) => glpk.terminate?.() });
