/** Control characters, and those that break lines or reorder text. */
const UNSAFE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

const WIDTH = 100;

export function harmless(text: string): string {
  return text.replace(UNSAFE, (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

export function count(amount: number, noun: string): string {
  return `${amount} ${noun}${amount === 1 ? "" : "s"}`;
}

export function seconds(amount: number): string {
  return `${amount.toFixed(2)} s`;
}

export function rowName(row: number, names?: readonly string[]): string {
  return names?.[row] || String(row + 1);
}

/** Rising rows by name, or counted from 1 with each run as `first-last`. */
export function rowList(rows: readonly number[], names?: readonly string[]): string[] {
  if (names) return rows.map((row) => rowName(row, names));
  const runs: string[] = [];
  for (let first = 0, last = 0; first < rows.length; first = ++last) {
    while (rows[last + 1] === rows[last] + 1) last++;
    runs.push(last > first ? `${rows[first] + 1}-${rows[last] + 1}` : `${rows[first] + 1}`);
  }
  return runs;
}

/** Joins items with commas, on as many lines as it takes. */
export function wrapList(items: readonly string[], indent: string): string[] {
  const lines: string[] = [];
  items.forEach((item, place) => {
    const word = place < items.length - 1 ? `${item},` : item;
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + word.length < WIDTH) lines[last] += ` ${word}`;
    else lines.push(indent + word);
  });
  return lines;
}

export function tableRow(cells: readonly string[], widths: readonly number[]): string {
  return cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join("  ");
}

export function table(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  return rows.map((row) => tableRow(row, widths));
}
