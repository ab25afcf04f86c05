import { spawnSync } from 'node:child_process';

export interface Command {
  readonly line: readonly string[];
  /** Throws if the output is wrong: a fast wrong answer is no result. */
  check(output: string): void;
}

export interface Cost {
  readonly seconds: number;
  readonly mebibytes: number;
}

/** One line of the results. */
export interface Row {
  readonly work: string;
  readonly ours: string;
  readonly peer: string;
  readonly ratio: string;
  readonly target: string;
  /** Null where there is no target. */
  readonly isMet: boolean | null;
}

export const REPEATS = Number(process.env.BENCH_REPEATS ?? 5);

export function median(values: readonly number[]): number {
  return values.toSorted((first, second) => first - second)[values.length >> 1];
}

export function secondsText(seconds: number): string {
  return `${seconds.toFixed(2)} s`;
}

export function demand(condition: boolean, complaint: string): void {
  if (!condition) throw new Error(complaint);
}

function runOnce(command: Command): Cost {
  const run = spawnSync('time', ['-f', '%e %M', ...command.line], { encoding: 'utf8', maxBuffer: 2 ** 30 });

  if (run.error || run.status !== 0) throw new Error(`${command.line.join(' ')}: ${run.error?.message ?? run.stderr}`);
  command.check(run.stdout);
  const [seconds, kibibytes] = run.stderr.trim().split(/\s/).slice(-2).map(Number);
  return { seconds, mebibytes: kibibytes / 1024 };
}

/** Whole-process medians. The commands take turns, so that a busy moment slows them alike. */
export function compare(...commands: Command[]): Cost[] {
  const rounds = Array.from({ length: REPEATS }, () => commands.map(runOnce));
  return commands.map((_, index) => ({
    seconds: median(rounds.map((round) => round[index].seconds)),
    mebibytes: median(rounds.map((round) => round[index].mebibytes)),
  }));
}
