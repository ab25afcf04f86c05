import type { Task } from '../capture/types';

/** A job that ends sooner shows no progress. */
const QUIET_MILLISECONDS = 300;
const REDRAW_MILLISECONDS = 100;
const BAR_WIDTH = 24;
const ERASE_LINE = '\r\x1b[K';

/** Runs a job with a progress line on standard error, if that is a terminal. */
export async function withProgress<Result>(label: string, job: (task: Task) => Promise<Result>): Promise<Result> {
  const isShown = process.stderr.isTTY && process.env.TERM !== 'dumb';
  const started = Date.now();
  let nextDrawing = started + QUIET_MILLISECONDS;
  let isDrawn = false;
  const progress = (fraction: number | null): void => {
    if (!isShown || Date.now() < nextDrawing) return;
    nextDrawing = Date.now() + REDRAW_MILLISECONDS;
    isDrawn = true;
    const state =
      fraction === null ? `for ${Math.round((Date.now() - started) / 1000)} s; Ctrl+C ends the input` : bar(fraction);
    process.stderr.write(`${ERASE_LINE}${label} ${state}`);
  };
  try {
    return await job({ progress, cancelled: false });
  } finally {
    if (isDrawn) process.stderr.write(ERASE_LINE);
  }
}

function bar(fraction: number): string {
  return `${'█'.repeat(Math.round(fraction * BAR_WIDTH)).padEnd(BAR_WIDTH, '░')} ${Math.floor(fraction * 100)}%`;
}
