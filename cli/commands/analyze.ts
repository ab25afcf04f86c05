import type { Command } from 'commander';
import { type BatchEntry, batchLines } from '../../engine/report/batch';
import { REPORT_SCHEMA, reportOf } from '../../engine/report/report';
import { terminalSafeJson } from '../../engine/report/terminal-text';
import { type InputFlags, parseCount, takesCaptures } from '../flags';
import { givesReport, printReport, type ReportFlags, setExitCode } from '../report-output';
import { fail, printJson, printLines, terminalOf, warn } from '../terminal';

interface AnalyzeFlags extends InputFlags, ReportFlags {
  readonly json?: boolean;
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
    .summary('list channels and findings')
    .description("Reconstructs each channel's DTX sequence and reports what breaks the rules, and who is at fault.")
    .option('--json', 'print one JSON object')
    .option('--separately', 'treat each file as a capture of its own, and print one table')
    .option('--jobs <COUNT>', 'with --separately, how many at a time (default: all cores)', parseCount)
    .addHelpText('after', HELP)
    .action((files: string[], flags: AnalyzeFlags) => (flags.separately ? analyzeEach : analyze)(files, flags));
}

async function analyze(files: readonly string[], flags: AnalyzeFlags): Promise<void> {
  if (flags.jobs) throw new Error('--jobs works only with --separately.');
  const { analyzeFiles } = await import('../inputs');
  const report = reportOf(await analyzeFiles(files, flags));
  setExitCode(report, flags);
  if (flags.json) return printJson(report, 2);
  await printReport(report, flags);
}

async function analyzeEach(files: readonly string[], flags: AnalyzeFlags): Promise<void> {
  const { analyzeSeparately } = await import('../batch/pool');
  const captures: BatchEntry[] = await analyzeSeparately(files, flags, flags.jobs);
  for (const entry of captures) {
    if ('error' in entry) {
      fail(entry.error);
      continue;
    }
    for (const warning of entry.warnings) warn(warning.includes(entry.file) ? warning : `${entry.file}: ${warning}`);
    setExitCode(entry, flags);
  }
  if (flags.json) return printLines([terminalSafeJson({ schema: REPORT_SCHEMA, captures }, 2)]);
  await printLines(batchLines(captures, terminalOf(process.stdout)));
}
