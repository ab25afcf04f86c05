import type { Command } from 'commander';
import { type InputFlags, takesProfile } from '../flags';
import { ExitCode, printJson, printLines, terminalOf } from '../terminal';

interface CompareFlags extends InputFlags {
  readonly all?: boolean;
  readonly json?: boolean;
}

const HELP = `
Exit status:
  0 no cause is new or worse, 1 a cause is, 2 an input cannot be read

Example:
  dtxscope compare monday.pcap after-the-update.pcap`;

export function registerCompare(program: Command): void {
  takesProfile(program.command('compare'))
    .summary('tell which causes are gone, new, better or worse')
    .description('Compares the causes of two captures as rates, so the captures may differ in length.')
    .argument('<BEFORE>', 'a capture from before a change')
    .argument('<AFTER>', 'a capture from after it')
    .option('--all', 'shorten no list in the text')
    .option('--json', 'print one JSON object')
    .addHelpText('after', HELP)
    .action(compare);
}

async function compare(beforeFile: string, afterFile: string, flags: CompareFlags): Promise<void> {
  if (beforeFile === '-' && afterFile === '-') throw new Error('Standard input can be read only once.');
  const { analyzeFiles } = await import('../inputs');
  const { reportOf } = await import('../../engine/report/report');
  const { compareReports, hasWorsened } = await import('../../engine/report/across-reports');
  const { comparisonLines } = await import('../../engine/report/compare-text');
  const before = reportOf(await analyzeFiles([beforeFile], flags));
  const after = reportOf(await analyzeFiles([afterFile], flags));
  const comparison = compareReports(before, after);
  if (hasWorsened(comparison)) process.exitCode = ExitCode.Findings;
  if (flags.json) return printJson(comparison, 2);
  await printLines(comparisonLines(comparison, terminalOf(process.stdout), flags.all === true));
}
