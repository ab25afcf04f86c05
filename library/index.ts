// What `import … from 'dtxscope'` gives. docs/library.md describes it.
import { analyzeForReport } from '../engine/open-capture';
import { reportOf } from '../engine/report/report';
import type { Report } from '../engine/report/schema';
import { optionsOf } from '../host/analysis-options';
import { fileSource } from '../host/file-source';

export type * from '../engine/report/schema';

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
