import type { Command } from 'commander';
import { maskedCall } from '../../engine/report/calls/identities';
import { identitiesOption, type IdentityFlags, type InputFlags, takesCaptures } from '../flags';
import { ExitCode, printJson, printLines, terminalOf, warn } from '../terminal';

interface CallsFlags extends InputFlags, IdentityFlags {
  readonly find?: string;
  readonly all?: boolean;
  readonly json?: boolean;
}

const HELP = `
Exit status:
  0 the calls are listed, 1 --find finds none, 2 an input cannot be read

Examples:
  dtxscope calls site.pcap
  dtxscope calls site.pcap --find "+44 7700 900622"         the other party; an IMSI, TMSI or IMEI works too
  dtxscope calls site.pcap --find "07700 900622 at 22:13"   and a time of day, in UTC or local time
  dtxscope calls site.pcap --find "call 17"`;

export function registerCalls(program: Command): void {
  takesCaptures(program.command('calls'))
    .summary('list calls, worst first, or find one')
    .description('Lists the calls by the speech that they lost. A call that --find finds is shown with its causes.')
    .option('--find <TEXT>', 'a number, IMSI, TMSI, IMEI, SIP user or channel, a time of day, or both')
    .option('--all', 'shorten no list in the text')
    .option('--json', 'print one JSON object')
    .addOption(identitiesOption('mask'))
    .addHelpText('after', HELP)
    .action(listCalls);
}

async function listCalls(files: readonly string[], flags: CallsFlags): Promise<void> {
  const { analyzeFiles } = await import('../inputs');
  const { reportOf } = await import('../../engine/report/report');
  const { findCalls, withoutTime } = await import('../../engine/report/calls/find-calls');
  const { callsLines } = await import('../../engine/report/calls-text');
  const report = reportOf(await analyzeFiles(files, flags));
  const isSearch = flags.find !== undefined;
  const found = findCalls(report.calls, flags.find ?? '');
  const calls = flags.identities === 'show' ? found : found.map(maskedCall);
  if (flags.find !== undefined && calls.length === 0) {
    process.exitCode = ExitCode.Findings;
    const rest = withoutTime(flags.find);
    const atOtherTimes = rest === '' ? 0 : findCalls(report.calls, rest).length;
    if (atOtherTimes > 0) warn(`No call fits that time, but without it the search finds ${atOtherTimes}.`);
  }

  if (flags.json) {
    const numbers = new Set(calls.flatMap((call) => call.causes));
    const causes = report.causes.filter(({ number }) => numbers.has(number));
    return printJson({ schema: report.schema, calls, causes }, 2);
  }
  await printLines(callsLines(report, calls, terminalOf(process.stdout), { showAll: flags.all === true, isSearch }));
}
