// What `import … from 'dtxscope'` gives. docs/library.md describes it.
import { Readable } from 'node:stream';
import { analyzeForReport } from '../engine/open-capture';
import { reportOf } from '../engine/report/report';
import type { Report, WatchEvent } from '../engine/report/schema';
import { optionsOf } from '../host/analysis-options';
import { fileSource } from '../host/file-source';
import type { LiveSourceSpec } from '../live/spec';
import { watchSource } from '../live/watch';

export type * from '../engine/report/schema';
export { LiveError, type LiveProblem } from '../live/live-error';
export type { LiveSourceSpec };

export interface AnalyzeOptions {
  /** The path of a profile, as for `--profile`. */
  readonly profile?: string;
  /** Such as `A5/3:0123456789abcdef`, as for `--key`. */
  readonly key?: string;
}

/** Analyses the files as one capture, and gives the report of `analyze --json`. Rejects if one cannot be read. */
export async function analyze(paths: string | readonly string[], options: AnalyzeOptions = {}): Promise<Report> {
  const files: unknown[] = [paths].flat();
  if (!files.every((file) => typeof file === 'string')) throw new TypeError('analyze takes the paths of captures.');
  return reportOf(await analyzeForReport(files.map(fileSource), await optionsOf(options)));
}

export interface WatchOptions extends AnalyzeOptions {
  /** Ends the watch, which then gives its report. */
  readonly signal?: AbortSignal;
  /** The folder for a capture of each faulty call, as for `--save-faulty`. */
  readonly saveFaulty?: string;
}

/**
 * The events of `watch --json`, of which the last is the report. Capturing starts with the loop, and stops if the loop
 * is left. If the source fails, `LiveError` is thrown after the report of what came before.
 */
export async function* watch(source: LiveSourceSpec, options: WatchOptions = {}): AsyncGenerator<WatchEvent, void> {
  const left = new AbortController();
  const signal = AbortSignal.any([left.signal, ...(options.signal ? [options.signal] : [])]);
  const settings = { options: await optionsOf(options), signal, saveFaulty: options.saveFaulty };
  // Events wait here for a slow reader, as a live capture cannot.
  const events = new Readable({ objectMode: true, read() {} });
  const watching = watchSource(source, settings, (event) => events.push(event));
  const ended = watching.catch(() => {}).then(() => events.push(null));
  try {
    yield* events;
    await watching;
  } finally {
    left.abort();
    await ended;
  }
}
