import { formatTitles } from "@hoffman/formats";
import { type Progress, type SparseMatrix, version } from "@hoffman/hoffman";
import { sizeOf } from "@hoffman/report/views";
import { Editor } from "./editor.ts";
import { byId } from "./elements.ts";
import { hideLive, showLive } from "./live.ts";
import { setStale, showFindings } from "./output.ts";
import { read } from "./read.ts";
import { addSettings, currentReadOptions, currentSettings, form, offerEfforts } from "./settings.ts";
import { asConflict, solve } from "./solve.ts";
import { showProgress, showStatus } from "./status.ts";

const TYPING_PAUSE_MILLISECONDS = 150;

/** These are solved again at every change. Larger ones wait for Compute. */
const isSmall = ({ rows, columns }: SparseMatrix) => rows * columns <= (columns <= 2 ? 2000 : 400);

let work = new AbortController();
/** Present while a solve runs. Unlike `work`, it keeps the bounds so far. */
let interruption: AbortController | undefined;
let pause: ReturnType<typeof setTimeout> | undefined;

function stop(): void {
  clearTimeout(pause);
  work.abort();
  interruption = undefined;
  hideLive();
}

async function update(when: "always" | "if small"): Promise<void> {
  stop();
  work = new AbortController();
  const { signal } = work;
  const own = new AbortController();
  setStale(true);
  try {
    showStatus("busy", "Reading…");
    const request = { file: editor.matrix.file, ...currentReadOptions(), ...editor.rhs.choice };
    const input = await read(request, signal);
    signal.throwIfAborted();
    const size = `${formatTitles[input.format]}, ${sizeOf(input)}`;
    if (when === "if small" && !isSmall(input.matrix)) return showStatus("idle", `Read: ${size}. Press Compute.`);
    showStatus("busy", `Solving: ${size}…`);
    const settings = currentSettings();
    const showBounds = showLive({ ...input, file: request.file.name }, settings);
    const onProgress = (backend: string, progress: Progress): void => {
      showBounds(backend, progress);
      showProgress(backend, progress, settings.constant);
    };
    interruption = own;
    const findings = await solve(input, settings, { signal, interrupt: own.signal, onProgress }).catch(asConflict);
    signal.throwIfAborted();
    showFindings(request, input, findings, signal);
    const isCut = findings.result?.interrupted || findings.comparison?.interrupted;
    showStatus("idle", isCut ? "Cancelled. What was found by then is shown." : `Done: ${size}.`);
  } catch (error) {
    if (signal.aborted) return;
    if (own.signal.aborted) showStatus("idle", "Cancelled, with no bound yet.");
    else showStatus("failed", error instanceof Error ? error.message : String(error));
  } finally {
    if (!signal.aborted) {
      interruption = undefined;
      hideLive();
    }
  }
}

function cancel(): void {
  if (byId<HTMLButtonElement>("cancel").disabled) return;
  if (interruption) interruption.abort();
  else {
    stop();
    showStatus("idle", "Cancelled.");
  }
}

function updateSoon(): void {
  stop();
  setStale(true);
  pause = setTimeout(update, TYPING_PAUSE_MILLISECONDS, "if small");
}

const editor = new Editor({ edited: updateSoon, replaced: () => update("always") });

byId("version").textContent = version;
addSettings();
byId("settings").addEventListener("input", updateSoon);
byId("norms").addEventListener("input", offerEfforts);
byId("cancel").addEventListener("click", cancel);
form.addEventListener("submit", (event) => {
  event.preventDefault();
  update("always");
});
document.addEventListener("keydown", (event) => {
  if (event.key === "Escape") cancel();
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) form.requestSubmit();
});
editor.showExample(0);
