import { count, quote, refuse } from "../errors.ts";
import type { Reading } from "../reading.ts";
import { isNumeric, isPlaceholder, looksLikeData, type Row, type Table } from "./cells.ts";

/** Where the numbers are. */
export interface Layout {
  readonly firstLine: number;
  /** Empty columns on the left. */
  readonly margin: number;
  /** Cells in a row, with the margin and the label. */
  readonly width: number;
  readonly labels: boolean;
  /** Lined up with the cells of a row. */
  readonly header?: readonly string[];
}

const LABEL_HEADING =
  /^(?:|#|id|idx|index|no\.?|nr\.?|(?:row|constraint)[ _.]?(?:id|names?|no)?|name|label|unnamed: 0)$/i;

/** Finds titles, the header and labels from the top rows. Whatever could as well be data is refused or noted. */
export function findLayout(table: Table, sample: readonly Row[], reading: Reading): Layout {
  const rows = sample.filter((row) => !row.comment);
  if (rows.length === 0) refuse("There is no data: the file holds only empty lines and comments.");
  const data = rows.filter(({ cells }) => looksLikeData(cells));
  // With no clean row, reading the likeliest one names the cell at fault.
  if (data.length === 0) data.push(rows.find(({ cells }) => cells.some(isNumeric)) ?? refuseText(table, rows[0]));
  const width = commonWidth(data);
  const start = rows.indexOf(data.find(({ cells }) => cells.length === width) ?? data[0]);
  const margin = Math.min(...data.map(({ cells }) => cells.findIndex((cell) => cell !== "")));
  const grid = { table, reading, margin, width };

  let body = rows.slice(start);
  const above = rows.slice(0, start);
  let header = headerAbove(grid, above, body) ?? hashHeader(grid, sample, body[0]);
  if (header) above.splice(above.indexOf(header) >>> 0, 1);
  else if (body.length > 1 && firstRowIsHeader(grid, body)) [header, ...body] = body;
  else if (reading.options.header) refuse("There is no row of numbers below the header.");
  for (const row of above) checkTitle(grid, row, !header && isText(body[0].cells[margin]));
  if (above.length > 0)
    reading.note(`Skipped ${count(above.length, "title line")}, from ${quote(above[0].cells.join(" ").trim())}.`);

  const names = header && (header.cells.length < width ? ["", ...header.cells] : header.cells);
  if (header && names?.slice(0, margin).some(Boolean)) refuseEmpty(table, body[0], 0);
  const labels = reading.options.labels ?? firstColumnIsLabels(grid, body, names);
  return { firstLine: body[0].line, margin, width, labels, header: names };
}

interface Grid {
  readonly table: Table;
  readonly reading: Reading;
  readonly margin: number;
  readonly width: number;
}

function refuseText(table: Table, row: Row): never {
  refuse(
    `${table.place(row.line)}: ${quote(row.cells.join(" "))} is not a row of numbers, and none follows. If this is not a table, set --format.`,
  );
}

export function refuseEmpty(table: Table, row: Row, column: number): never {
  refuse(`${table.place(row.line, column)}: the cell is empty. Write 0 if zero is meant.`);
}

function isText(cell = ""): boolean {
  return cell !== "" && !isNumeric(cell) && !isPlaceholder(cell);
}

/** The commonest length. Of equals the longest, so that the short row is the one reported. */
function commonWidth(rows: readonly Row[]): number {
  const tally = new Map<number, number>();
  for (const { cells } of rows) tally.set(cells.length, (tally.get(cells.length) ?? 0) + 1);
  return [...tally].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0][0];
}

/** How much a run of cells looks like numbering. Short runs such as 1, 2, 3 are common in real matrices. */
function numbering(cells: readonly string[]): "no" | "possible" | "likely" {
  const first = Number(cells[0]);
  if (!cells.every((cell, k) => cell === String(first + k))) return "no";
  if (first >= 1900 && first <= 2100 && cells.length > 1) return "likely";
  if (first !== 0 && first !== 1) return "no";
  return cells.length >= (first === 0 ? 3 : 5) ? "likely" : "possible";
}

function column(rows: readonly Row[], j: number): string[] {
  return rows.map(({ cells }) => cells[j] ?? "");
}

/** The line just above the numbers, if it names the columns. */
function headerAbove(
  { table, reading, margin, width }: Grid,
  above: readonly Row[],
  body: readonly Row[],
): Row | undefined {
  const { header, labels } = reading.options;
  if (header === false) return;
  // A line of units or pandas' index name may come between the names and the numbers; the full line wins.
  const row = above.findLast(({ cells }) => cells.length === width) ?? above.at(-1);
  if (!row) return;
  const names = row.cells.slice(margin);
  if (row.cells.length === width) {
    if (header || names.every((name) => name === "" || isText(name))) {
      if (header || names.some((name) => /\p{L}/u.test(name) && !/^[-+−]?[\d.]/.test(name))) return row;
    }
    return;
  }
  if (row.cells.length === width - 1 && margin === 0) {
    // R's write.table and pandas' printout leave out the cell above the labels.
    const first = column(body, 0);
    const namesFit = names.every(isText) || numbering(names) !== "no";
    const marked =
      row.inset &&
      (table.spaced || names.length > 1) &&
      (numbering(first) !== "no" || (body[0].inset === true && !table.spaced));
    if (header || (namesFit && (marked || ((labels || first.every(isText)) && (names.length > 1 || row.inset)))))
      return row;
    if (namesFit && names.length > 1 && numbering(first) !== "no" && labels === undefined && names.every(isText)) {
      refuse(
        `${table.place(row.line)} could be a title, or a header above numbered rows. ` +
          "Pass --labels yes if the first column numbers the rows, or --labels no if it is data.",
      );
    }
  }
  if (!table.spaced && names.length > 1 && names.every((name) => /^\S+$/.test(name) && isText(name))) {
    refuse(
      `${table.place(row.line)} has ${count(names.length, "name")}, but the rows below have ${count(width - margin, "cell")}. ` +
        `Fill in what is missing, or pass --skip ${row.line} if it is a title.`,
    );
  }
}

/** A header whose first cell is "#", which heads the row numbers. */
function hashHeader({ table, reading, margin, width }: Grid, sample: readonly Row[], first: Row): Row | undefined {
  const row = sample[sample.indexOf(first) - 1];
  if (table.spaced || reading.options.header === false) return;
  return row?.cells[margin] === "#" && row.cells.length === width ? row : undefined;
}

/** For a first row made of numbers. */
function firstRowIsHeader({ table, reading, margin }: Grid, [first, ...rest]: readonly Row[]): boolean {
  if (reading.options.header !== undefined) return reading.options.header;
  const corner = first.cells[margin];
  const names = first.cells.slice(isNumeric(corner) ? margin : margin + 1);
  const numbered = numbering(names);
  const below = column(rest, margin);
  const ask = (): never =>
    refuse(
      `${table.place(first.line)}: ${quote(first.cells.slice(margin).join(" "))} could be a header or a row of the matrix. ` +
        "Pass --header yes or --header no.",
    );

  if (corner === "") {
    const indexed =
      numbering(below) !== "no" ||
      (names[0] === "0" && below.every((cell) => /^\d+$/.test(cell)) && new Set(below).size === below.length);
    if (below.every(isText) || (numbered !== "no" && indexed)) return true;
    refuse(
      `${table.place(first.line, margin)}: the cell is empty. Write 0 if zero is meant, or pass --header yes if this row is a header.`,
    );
  }
  if (LABEL_HEADING.test(corner) && !below.includes(corner)) return numbered !== "no" || ask();
  // pandas writes the header 0,1,2 above values that all have a decimal point.
  const allDecimals = rest.every(({ cells }) => cells.slice(-names.length).every((cell) => /[.,]/.test(cell)));
  if (numbered === "likely") return (allDecimals && names[0] === "0" && rest.length > 1) || ask();
  if (numbered === "possible" && names[0] === "0" && allDecimals) ask();
  if (numbered === "possible" && names.length > (names[0] === "0" ? 1 : 2)) {
    reading.note(`The first row, ${names.join(" ")}, was read as data. If it numbers the columns, pass --header yes.`);
  }
  return false;
}

/** A line above the table is passed over only if it cannot be a damaged row of it. */
function checkTitle({ table, reading, margin, width }: Grid, row: Row, aboveLabels: boolean): void {
  const filled = row.cells.filter(Boolean);
  const numbers = filled.filter((cell) => isNumeric(cell) || isPlaceholder(cell)).length;
  const hasWord = filled.some((cell) => isText(cell) && /(?<![\d.])\p{L}|^[-=_*~+:]{3,}$/u.test(cell));
  const full = row.cells.length === width;
  const rowLike = looksLikeData(row.cells) ? aboveLabels : full && (numbers > 0 || reading.options.header === false);
  const prose =
    table.spaced && filled.filter((cell) => /^\p{L}{2}/u.test(cell) && isText(cell)).length > Math.max(1, numbers);
  if (prose || (hasWord && !rowLike && 2 * numbers <= filled.length)) return;
  const remedy = `If it is not a row of the matrix, pass ${full ? "--header yes or " : ""}--skip ${row.line}.`;
  const bad = row.cells.findIndex((cell, j) => j >= margin + Number(aboveLabels) && isText(cell));
  if (bad >= 0) refuse(`${table.place(row.line, bad)}: ${quote(row.cells[bad])} is not a number. ${remedy}`);
  refuse(
    `${table.place(row.line)} has ${count(filled.length, "cell")}, but the rows below have ${width - margin}. ${remedy}`,
  );
}

function firstColumnIsLabels(
  { table, reading, margin, width }: Grid,
  body: readonly Row[],
  header?: readonly string[],
): boolean {
  if (width - margin === 1) return false;
  const rows = body.filter(({ cells }) => cells.length === width);
  const cells = column(rows, margin);
  const heading = header?.[margin];
  const ask = (what: string): never =>
    refuse(`${what} Pass --labels yes if the first column names the rows, or --labels no if it is data.`);

  if (header && /^(?:i j|row col(?:umn)?) \w+$/i.test(header.slice(margin).join(" "))) {
    refuse(
      "The table lists entries by row and column. Save it as Matrix Market, or pass --labels no if it is the matrix itself.",
    );
  }
  if (heading !== undefined && LABEL_HEADING.test(heading)) {
    if (heading === "" || cells.some(isText) || cells.every((cell) => /^\d+$/.test(cell))) return true;
    ask(`The first column is headed ${quote(heading)} but holds numbers.`);
  }
  const text = cells.findIndex(isText);
  if (text >= 0) {
    const named =
      cells.every((cell) => !isNumeric(cell)) && cells.some((cell) => /^\P{N}*\p{L}|^\[\d+,\]$|\p{L}{3}/u.test(cell));
    if (!named) {
      const title = text === 0 && !header ? `, or --skip ${rows[0].line} if this line is a title` : "";
      refuse(
        `${table.place(rows[text].line, margin)}: ${quote(cells[text])} is not a number. Pass --labels yes if the first column names the rows${title}.`,
      );
    }
    if (table.spaced && cells.length > 1 && new Set(cells).size === 1 && numbering(column(rows, margin + 1)) !== "no") {
      refuse(
        `The labels seem to hold a space, as in ${quote(`${cells[0]} ${rows[0].cells[margin + 1]}`)}. Put them in quotes, or pass --labels yes if the second column is data.`,
      );
    }
    return true;
  }
  const numbered = numbering(cells);
  const stem = (name = "") => name.replace(/\d+/, "");
  const variable = header && (/^[a-hp-z]$/i.test(heading ?? "") || stem(heading) === stem(header[margin + 1]));
  if (numbered === "no" || variable) return false;
  if (numbered === "likely" || (header && cells.length > 2))
    ask(`The first column counts ${cells.slice(0, 3).join(", ")}…`);
  if (cells.length > 2)
    reading.note(`The first column, ${cells.join(" ")}, was read as data. If it numbers the rows, pass --labels yes.`);
  return false;
}
