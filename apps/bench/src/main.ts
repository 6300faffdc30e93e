import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { cpus, tmpdir } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { fileCases, seededCases } from "./cases.ts";
import { isAnswer, judge, type Row } from "./judge.ts";
import { BASELINE, hasBaseline, measure, type Outcome } from "./measure.ts";
import { plot } from "./plot.ts";
import { tables } from "./tables.ts";

const USAGE = `npm run bench -- [FILE|FOLDER ...] [options]

  --backends A,B     default auto,highs,glpk,osqp,clarabel,python
  --entries N        non-zeros of the smaller seeded matrices; 0 leaves them out (default 50000)
  --time-limit S     seconds for two solves of one matrix (default 30)
  --plot FILE        write the times as an SVG`;

async function main(scratch: string): Promise<number> {
  const { values, positionals } = parseArgs({
    allowPositionals: true,
    options: {
      backends: { type: "string", default: `auto,highs,glpk,osqp,clarabel,${BASELINE}` },
      entries: { type: "string", default: "50000" },
      "time-limit": { type: "string", default: "30" },
      plot: { type: "string" },
      help: { type: "boolean" },
    },
  });
  if (values.help) {
    console.log(USAGE);
    return 0;
  }
  const [entries, timeLimit] = [Number(values.entries), Number(values["time-limit"])];
  if (!(entries >= 0 && timeLimit > 0)) throw new Error("--entries and --time-limit take positive numbers");
  let contestants = values.backends.split(",");
  if (contestants.includes(BASELINE) && !hasBaseline()) {
    console.error("The baseline is left out: it needs python3 with NumPy and SciPy.");
    contestants = contestants.filter((name) => name !== BASELINE);
  }

  const rows: Row[] = [];
  for (const subject of [
    ...(entries > 0 ? seededCases(entries, scratch) : []),
    ...(await fileCases(positionals, scratch)),
  ]) {
    const outcomes = new Map<string, Outcome>();
    for (const name of contestants) {
      const outcome = measure(name, subject, timeLimit);
      console.error(
        `${subject.name}, ${name}: ${isAnswer(outcome) ? `${outcome.seconds.toFixed(3)} s` : outcome.failure}`,
      );
      outcomes.set(name, outcome);
    }
    rows.push(judge(subject, outcomes));
  }

  console.log(`${cpus()[0].model}, ${cpus().length} cores, ${process.platform}, Node ${process.versions.node}.\n`);
  console.log(tables(rows, contestants));
  if (values.plot) writeFileSync(values.plot, plot(rows, contestants));
  const outcomes = rows.flatMap((row) => [...row.outcomes.values()]);
  return outcomes.some((outcome) => !isAnswer(outcome) && outcome.failure === "wrong") ? 1 : 0;
}

const scratch = mkdtempSync(join(tmpdir(), "hoffman-bench-"));
try {
  process.exitCode = await main(scratch);
} catch (error) {
  console.error(`${(error as Error).message}\n\n${USAGE}`);
  process.exitCode = 2;
} finally {
  rmSync(scratch, { recursive: true });
}
