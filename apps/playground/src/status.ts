import type { Progress } from "@hoffman/hoffman";
import { harmless } from "@hoffman/report/text";
import { byId, create } from "./elements.ts";

const cancel = byId<HTMLButtonElement>("cancel");
const bars = new Map<string, { words: Text; bar: HTMLProgressElement }>();

/** Says what the page is doing or has done. Cancel is on offer exactly while it is `busy`. */
export function showStatus(state: "busy" | "idle" | "failed", message: string): void {
  byId("status").textContent = state === "failed" ? "" : harmless(message);
  byId("problem").textContent = state === "failed" ? harmless(message) : "";
  byId("progress").replaceChildren();
  bars.clear();
  if (state !== "busy" && document.activeElement === cancel) byId("compute").focus();
  cancel.disabled = state !== "busy";
}

export function showProgress({ backend, step, done, total }: Progress & { readonly backend: string }): void {
  const { words, bar } = bars.get(backend) ?? addBar(backend);
  words.data = `${backend}: ${step}${total && total > 1 ? `, ${done ?? 0} of ${total}` : ""}`;
  if (total) bar.value = (done ?? 0) / total;
  else bar.removeAttribute("value");
}

function addBar(backend: string) {
  const line = { words: new Text(), bar: create("progress", {}) };
  bars.set(backend, line);
  byId("progress").append(create("label", {}, line.words, line.bar));
  return line;
}
