import { count, refuse } from "./errors.ts";
import { limits } from "./limits.ts";
import type { Reading } from "./reading.ts";

const CHUNK = 2 ** 16;

/** Bytes as text, decoded a piece at a time so that a large file is never held twice. */
export class Text {
  /** The first few thousand lines, from which formats are recognised. */
  readonly head: string;
  private readonly encoding: string;

  constructor(
    readonly bytes: Uint8Array,
    reading: Reading,
  ) {
    this.encoding = markedEncoding(bytes) ?? reading.options.encoding ?? guessEncoding(bytes, reading);
    this.head = this.pieces().next().value ?? "";
    if (this.head.includes("\0")) {
      refuse("The file is binary, in no format that can be read. Save it as CSV, Matrix Market, .npy, .mat or .xlsx.");
    }
  }

  /** Every line end becomes \n. */
  *pieces(): Generator<string, undefined> {
    const decoder = new TextDecoder(this.encoding);
    let held = "";
    for (let at = 0; at < this.bytes.length; at += CHUNK) {
      const last = at + CHUNK >= this.bytes.length;
      let piece = held + decoder.decode(this.bytes.subarray(at, at + CHUNK), { stream: true });
      // DOS programs end a file with Ctrl-Z.
      if (last) piece = (piece + decoder.decode()).replace(/\cZ$/, "");
      held = !last && piece.endsWith("\r") ? "\r" : "";
      yield (held ? piece.slice(0, -1) : piece).replace(/\r\n?|[\u0085\u2028\u2029]/g, "\n").replaceAll("\uFEFF", "");
    }
  }

  *lines(): Generator<string, undefined> {
    let rest = "";
    let passed = 0;
    for (const piece of this.pieces()) {
      const lines = piece.split("\n");
      lines[0] = rest + lines[0];
      if (lines[0].length > limits.lineLength) {
        refuse(`Line ${passed + 1} is longer than the limit of ${count(limits.lineLength, "character")}.`);
      }
      rest = lines.pop() ?? "";
      passed += lines.length;
      for (let k = 0; k < lines.length; k++) yield lines[k];
    }
    if (rest !== "") yield rest;
  }

  whole(): string {
    if (this.bytes.length > limits.textLength) {
      refuse(`The limit for this format is ${count(limits.textLength, "byte")}. Use Matrix Market or .npz.`);
    }
    return [...this.pieces()].join("");
  }

  includes(asciiCharacter: string): boolean {
    return this.bytes.includes(asciiCharacter.charCodeAt(0));
  }
}

function markedEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if ((a === 0xff && b === 0xfe && c === 0 && d === 0) || (a === 0 && b === 0 && c === 0xfe && d === 0xff)) {
    refuse("The text is in UTF-32. Save it as UTF-8.");
  }
  if (a === 0xef && b === 0xbb && c === 0xbf) return "utf-8";
  if (a === 0xff && b === 0xfe) return "utf-16le";
  if (a === 0xfe && b === 0xff) return "utf-16be";
}

function guessEncoding(bytes: Uint8Array, reading: Reading): string {
  const sample = bytes.subarray(0, 1024);
  const zeros = [0, 0];
  for (let k = 0; k < sample.length; k++) if (sample[k] === 0) zeros[k % 2]++;
  if (zeros[0] + zeros[1] > sample.length / 4) return zeros[1] > zeros[0] ? "utf-16le" : "utf-16be";
  try {
    const decoder = new TextDecoder("utf-8", { fatal: true });
    for (let at = 0; at < bytes.length; at += CHUNK) {
      decoder.decode(bytes.subarray(at, at + CHUNK), { stream: at + CHUNK < bytes.length });
    }
    return "utf-8";
  } catch {
    reading.note("The text is not UTF-8 and was read as Windows-1252. If names look wrong, set --encoding.");
    return "windows-1252";
  }
}

/** "Line 3, column 7" for a position in a whole text. */
export function placeIn(text: string, position: number): string {
  let line = 1;
  let start = 0;
  for (let end = text.indexOf("\n"); end >= 0 && end < position; end = text.indexOf("\n", start)) {
    line++;
    start = end + 1;
  }
  return `Line ${line}, character ${position - start + 1}`;
}

/** The words of a line. Quicker than a regular expression, which matters over millions of lines. */
export function words(line: string): string[] {
  const found: string[] = [];
  let start = 0;
  for (let k = 0; k <= line.length; k++) {
    const code = k < line.length ? line.charCodeAt(k) : 32;
    if (code > 32 && code !== 160) continue;
    if (k > start) found.push(line.slice(start, k));
    start = k + 1;
  }
  return found;
}
