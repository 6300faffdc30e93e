// The first Ctrl-C keeps what has been found, and the second ends the command at once.
import { setMaxListeners } from "node:events";
import { HoffmanError } from "@hoffman/core";
import { INTERRUPTED } from "./status.ts";
import { tell } from "./terminal.ts";

/** npm passes on a signal that the terminal has already sent here, so two that come this close are one keystroke. */
const ECHO_MILLISECONDS = 150;

const controller = new AbortController();
let state: "ready" | "catching" | "caught" | "released" = "ready";

export const interrupt = controller.signal;
setMaxListeners(0, interrupt);

function onSignal(): void {
  if (state === "caught") return;
  state = "caught";
  tell("Interrupted. The results so far follow; Ctrl-C again ends at once.");
  setTimeout(() => {
    // With no listener, the system itself ends the process, however busy this thread is.
    process.off("SIGINT", onSignal);
    controller.abort();
  }, ECHO_MILLISECONDS);
}

/** Until there is something to keep, Ctrl-C is left to end the command at once. */
export function catchInterrupt(): void {
  if (state !== "ready") return;
  state = "catching";
  process.on("SIGINT", onSignal);
}

/** A thread that is solving cannot hear the signal, so catching it would only disable Ctrl-C. */
export function releaseInterrupt(): void {
  process.off("SIGINT", onSignal);
  if (state !== "caught") state = "released";
}

/** For work that may wait for ever, as reading a pipe does. */
export function unlessInterrupted<T>(work: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const stop = () => reject(new HoffmanError("aborted", "The reading was interrupted."));
    interrupt.addEventListener("abort", stop);
    work.then(resolve, reject).finally(() => interrupt.removeEventListener("abort", stop));
  });
}

/** Once all is written, dies of the signal, since only then does a shell stop the loop or script around the command. */
export function endIfInterrupted(): void {
  releaseInterrupt();
  if (state !== "caught") return;
  process.exitCode = INTERRUPTED;
  const end = () => (process.platform === "win32" ? process.exit() : process.kill(process.pid, "SIGINT"));
  process.stdout.write("", () => process.stderr.write("", end));
}
