import { type Command, Option } from 'commander';
import { type Severity, SEVERITIES } from '../../correlator/rules/catalog';
import { type BatchEntry, batchLines, reaches } from '../../engine/report/batch';
import { type Report, REPORT_SCHEMA, reportOf } from '../../engine/report/report';
import { terminalSafeJson } from '../../engine/report/terminal-text';
import { type InputFlags, parseCount, takesCaptures } from '../flags';
import { ExitCode, fail, printLines, terminalOf, warn } from '../terminal';

interface AnalyzeFlags extends InputFlags {
  readonly json?: boolean;
  readonly all?: boolean;
  readonly failOn: Severity | 'never';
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
  ssh bts tcpdump -i any -U -w - not port 22 | dtxscope analyze -    reports on Ctrl+C`;

export function registerAnalyze(program: Command): void {
  takesCaptures(program.command('analyze').alias('analyse'))
    .summary('list channels and findings')
    .description("Reconstructs each channel's DTX sequence and reports what breaks the rules, and who is at fault.")
    .option('--json', 'print one JSON object')
    .option('--all', 'shorten no list in the text')
    .addOption(
      new Option('--fail-on <LEVEL>', 'exit 1 on a finding of this severity or worse')
        .choices([...SEVERITIES, 'never'])
        .default('error'),
    )
    .option('--separately', 'treat each file as a capture of its own, and print one table')
    .option('--jobs <COUNT>', 'with --separately, how many at a time (default: all cores)', parseCount)
    .addHelpText('after', HELP)
    .action((files: string[], flags: AnalyzeFlags) => (flags.separately ? analyzeEach : analyze)(files, flags));
}

async function analyze(files: readonly string[], flags: AnalyzeFlags): Promise<void> {
  if (flags.jobs) throw new Error('--jobs works only with --separately.');
  const { analyzeFiles } = await import('../inputs');
  const report = reportOf(await analyzeFiles(files, flags));
  judge(report, flags);
  if (flags.json) return printLines([terminalSafeJson(report, 2)]);
  const { reportLines } = await import('../../engine/report/report-text');
  await printLines(reportLines(report, terminalOf(process.stdout), flags.all ?? false));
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
    judge(entry, flags);
  }
  if (flags.json) return printLines([terminalSafeJson({ schema: REPORT_SCHEMA, captures }, 2)]);
  await printLines(batchLines(captures, terminalOf(process.stdout)));
}

/** A failure that has already set the exit code outranks findings. */
function judge(report: Report, { failOn }: AnalyzeFlags): void {
  if (failOn !== 'never' && reaches(report, failOn)) process.exitCode ??= ExitCode.Findings;
}
