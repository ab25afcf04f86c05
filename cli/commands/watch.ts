import type { Command } from 'commander';
import { maskedEvent } from '../../engine/report/calls/identities';
import type { WatchEvent } from '../../engine/report/schema';
import { table, terminalSafeJson } from '../../engine/report/terminal-text';
import { type InputFlags, takesProfile } from '../flags';
import {
  masksIdentities,
  givesReport,
  printReport,
  type ReportFlags,
  setExitCode,
  warnOfIdentities,
} from '../report-output';
import { printJson, printLines, terminalOf, warn } from '../terminal';

interface WatchFlags extends InputFlags, ReportFlags {
  readonly interface?: string;
  readonly listInterfaces?: boolean;
  readonly saveFaulty?: string;
}

const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

const HELP = `
Exit status:
  0 no finding reaches the --fail-on level, 1 a finding does, 2 the source failed

Examples:
  dtxscope watch ssh://root@bts1                      runs tcpdump there, over your own ssh
  dtxscope watch -i eth0 --save-faulty night/         keeps a capture of each faulty call
  dtxscope watch /var/tmp/abis.pcap                   a growing file, or a ring by the name given to tcpdump -w
  sudo tcpdump -i any -U -w - | dtxscope watch - --json`;

export function registerWatch(program: Command): void {
  const command = program
    .command('watch')
    .summary('print findings as they happen')
    .description('Follows a live capture. Prints findings and ended calls as they come, and the report on Ctrl+C.')
    .argument('[SOURCE]', 'ssh://USER@HOST[:PORT], an interface, a growing file or ring, or - for standard input')
    .option('-i, --interface <NAME>', 'capture on this interface: here, or on the ssh host (default there: any)')
    .option('--list-interfaces', 'list the interfaces of this computer')
    .option('--save-faulty <DIR>', 'save a capture of each call that has an error or a warning')
    .option('--json', 'print one JSON object a line; the last is the report');
  givesReport(takesProfile(command))
    .addHelpText('after', HELP)
    .action((source: string | undefined, flags: WatchFlags) =>
      flags.listInterfaces ? printInterfaces() : watch(source, flags),
    );
}

async function watch(source: string | undefined, flags: WatchFlags): Promise<void> {
  const { sourceSpecOf } = await import('../live-source');
  const { optionsOf } = await import('../../host/analysis-options');
  const { watchSource } = await import('../../live/watch');
  const spec = sourceSpecOf(source, flags.interface);
  const options = await optionsOf(flags);
  const print = await printerFor(flags);

  const stop = new AbortController();
  // Once only, so that a second Ctrl+C ends the program at once.
  for (const name of ENDING_SIGNALS) process.once(name, () => stop.abort());
  const isAtTerminal = process.stderr.isTTY;
  if (isAtTerminal) process.stderr.write('Watching. Ctrl+C stops, and prints the report.\n');
  let printed = Promise.resolve();
  try {
    const settings = { options, signal: stop.signal, saveFaulty: flags.saveFaulty, mayPrompt: isAtTerminal };
    await watchSource(spec, settings, (event) => (printed = print(event)));
  } finally {
    await printed;
  }
}

async function printerFor(flags: WatchFlags): Promise<(event: WatchEvent) => Promise<void>> {
  const { eventLines } = await import('../../engine/report/watch-text');
  return async (unmasked) => {
    const event = masksIdentities(flags) ? maskedEvent(unmasked) : unmasked;
    if (event.event === 'warning') warn(event.message);
    if (event.event === 'report') {
      event.report.warnings.forEach(warn);
      warnOfIdentities([event.report], flags);
      setExitCode(event.report, flags);
    }
    // Only the report is written in pieces, as no event can come between them.
    if (flags.json) return event.event === 'report' ? printJson(event) : printLines([terminalSafeJson(event)]);
    if (event.event === 'report') return printLines(['']).then(() => printReport(event.report, flags));
    if (event.event !== 'warning') return printLines(eventLines(event, terminalOf(process.stdout)));
  };
}

async function printInterfaces(): Promise<void> {
  const { listInterfaces } = await import('../../live/sources');
  const rows = (await listInterfaces()).map(({ name, description }) => [{ text: name }, { text: description }]);
  await printLines(table(terminalOf(process.stdout), rows));
}
