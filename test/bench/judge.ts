// Is a command slower than it may be? Budgets and baselines are both judged here, and no clock is read.
//
// A turn is one run of each command, one straight after another, so that all meet the machine at the same
// speed. A round is several turns. A look is a judgement of all the rounds so far.

import { medianInterval, summarize } from "./statistics.ts";

/** The milliseconds of one turn. */
export interface Turn {
  time: number;
  /** That of the command that the ratio is to. */
  reference: number;
  /** What the budget or the threshold comes to, by this turn's other runs. */
  allowed: number;
}

export interface Verdict {
  verdict: "ok" | "over" | "undecided";
  /** These four are multiples of the reference's time. */
  ratio: number;
  limit: number;
  low: number;
  high: number;
  /** The chance that the true ratio is between `low` and `high`. */
  confidence: number;
}

export interface Check {
  /** All that have been timed so far, in order. */
  turns: Turn[];
}

/** The chance that an interval misses the truth, at any of a check's looks. */
const RISK = 0.01;

/** How many rounds there have been at each look, unless the user gives the number. */
export const LOOKS = [10, 20, 40];

/** With fewer, not even their whole range is a 99% interval. */
const ENOUGH_ROUNDS = 8;

const median = (values: number[]): number => summarize(values).median;

/**
 * Each turn says what share of its allowance the command used, so the references' noise is in the
 * interval too. The turns of a round share the machine's mood, so they count only as their median.
 */
export function judge(turns: Turn[], turnsInRound: number, risk = RISK): Verdict {
  const unit = turns.length / turnsInRound >= ENOUGH_ROUNDS ? turnsInRound : 1;
  const used = turns.map(({ time, allowed }) => time / allowed);
  const shares = Array.from({ length: turns.length / unit }, (_, index) =>
    median(used.slice(index * unit, (index + 1) * unit)),
  );
  const { low, high, confidence } = medianInterval(shares, 1 - risk);
  const limit = median(turns.map(({ allowed, reference }) => allowed / reference));
  // With too few turns, even their whole range may well miss the truth.
  const isSure = confidence >= 1 - risk;
  return {
    verdict: isSure && low > 1 ? "over" : isSure && high <= 1 ? "ok" : "undecided",
    ratio: median(shares) * limit,
    limit,
    low: low * limit,
    high: high * limit,
    confidence,
  };
}

/**
 * Has rounds timed until every check is decided or has had its last look. `timeRound` is given the
 * checks that are still open, or undefined for everything. Each look is another chance of a false
 * alarm, so the looks divide the risk between them.
 */
export function decide<C extends Check>(
  checks: C[],
  exactRounds: number | undefined,
  turnsInRound: number,
  timeRound: (open: C[] | undefined) => void,
): Map<C, Verdict> {
  const looks = exactRounds === undefined ? LOOKS : [exactRounds];
  const verdicts = new Map<C, Verdict>();
  let open: C[] | undefined;
  let rounds = 0;
  for (const look of looks) {
    for (; rounds < look; rounds++) timeRound(open);
    for (const check of open ?? checks)
      verdicts.set(check, judge(check.turns, turnsInRound, RISK / looks.length));
    open = checks.filter((check) => verdicts.get(check)?.verdict === "undecided");
    if (open.length === 0) break;
  }
  return verdicts;
}
