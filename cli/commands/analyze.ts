import type { Command } from 'commander';
import { type BatchEntry, batchLines } from '../../engine/report/batch';
import { REPORT_SCHEMA, reportOf } from '../../engine/report/report';
import { type InputFlags, parseCount, takesCaptures } from '../flags';
import {
  givesReport,
  printReport,
  type ReportFlags,
  setExitCode,
  warnOfIdentities,
  withIdentitiesAsAsked,
} from '../report-output';
import { exitOnceWritten, fail, printJson, printLines, terminalOf, warn } from '../terminal';

interface AnalyzeFlags extends InputFlags, ReportFlags {
  readonly separately?: boolean;
  readonly jobs?: number;
}

const HELP = `
Exit status:
  0 no finding reaches the --fail-on level, 1 a finding does, 2 an input cannot be read

Examples:
  dtxscope analyze call.pcap
  dtxscope analyze air.pcap abis.pcap                 merged by time, even if the clocks differ
  dtxscope analyze call.pcap --json --fail-on warning
  dtxscope analyze --separately night/*.pcap.gz       one row a capture
  xzcat night.pcap.xz | dtxscope analyze -            from a pipe; for a live one, see watch`;

export function registerAnalyze(program: Command): void {
  givesReport(takesCaptures(program.command('analyze').alias('analyse')))
    .summary('list causes, channels and findings')
    .description("Reconstructs each channel's DTX sequence and reports what breaks the rules, and who is at fault.")
    .option('--json', 'print one JSON object')
    .option('--separately', 'treat each file as a capture of its own, and print one table and their causes')
    .option('--jobs <COUNT>', 'with --separately, how many at a time (default: all cores)', parseCount)
    .addHelpText('after', HELP)
    .action((files: string[], flags: AnalyzeFlags) => (flags.separately ? analyzeEach : analyze)(files, flags));
}

async function analyze(files: readonly string[], flags: AnalyzeFlags): Promise<void> {
  if (flags.jobs) throw new Error('--jobs works only with --separately.');
  const { analyzeFiles } = await import('../inputs');
  const report = withIdentitiesAsAsked(reportOf(await analyzeFiles(files, flags)), flags);
  warnOfIdentities([report], flags);
  setExitCode(report, flags);
  await (flags.json ? printJson(report, 2) : printReport(report, flags));
  await exitOnceWritten();
}

async function analyzeEach(files: readonly string[], flags: AnalyzeFlags): Promise<void> {
  const { analyzeSeparately } = await import('../batch/pool');
  const entries: BatchEntry[] = await analyzeSeparately(files, flags, flags.jobs);
  for (const entry of entries) {
    if ('error' in entry) {
      fail(entry.error);
      continue;
    }
    for (const warning of entry.warnings) warn(warning.includes(entry.file) ? warning : `${entry.file}: ${warning}`);
    setExitCode(entry, flags);
  }
  const reports = entries.flatMap((entry) => ('error' in entry ? [] : entry));
  const { causesAcross } = await import('../../engine/report/across-reports');
  const causes = causesAcross(reports);
  const captures = entries.map((entry) => ('error' in entry ? entry : withIdentitiesAsAsked(entry, flags)));
  warnOfIdentities(reports, flags);
  if (flags.json) return printJson({ schema: REPORT_SCHEMA, causes, captures }, 2);
  await printLines(batchLines(captures, causes, terminalOf(process.stdout), flags.all === true));
}
