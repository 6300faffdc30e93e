import type { Case } from "./cases.ts";
import type { Answer, Outcome } from "./measure.ts";

export interface Row {
  readonly case: Case;
  readonly outcomes: ReadonlyMap<string, Outcome>;
}

const TOLERANCE = 1e-4;

export function isAnswer(outcome: Outcome | undefined): outcome is Answer {
  return outcome !== undefined && "B" in outcome;
}

/**
 * A time counts only for a right answer: one that has the true B where that is known, and that most others agree with.
 * An answer that stands alone needs the true B.
 */
export function judge(subject: Case, outcomes: ReadonlyMap<string, Outcome>): Row {
  const hasTrueB = ({ B }: Answer): boolean => !subject.B || subject.B.join() === B.join();
  const answers = [...outcomes.values()].filter(isAnswer).filter(hasTrueB);
  const verdict = (outcome: Outcome): Outcome => {
    if (!isAnswer(outcome)) return outcome;
    // A partition alone has no vote on a bound.
    const peers = answers.filter(({ bound }) => bound !== undefined || outcome.bound === undefined);
    const agreeing = peers.filter(
      ({ bound = 0, B }) =>
        Math.abs(bound - (outcome.bound ?? bound)) <= TOLERANCE * bound && B.join() === outcome.B.join(),
    ).length;
    if (!hasTrueB(outcome) || 2 * agreeing < peers.length) return { failure: "wrong" };
    return 2 * agreeing > peers.length && (agreeing > 1 || subject.B) ? outcome : { failure: "unconfirmed" };
  };
  return { case: subject, outcomes: new Map([...outcomes].map(([name, outcome]) => [name, verdict(outcome)])) };
}
