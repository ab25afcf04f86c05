import { type Command, Option } from 'commander';
import { FilterError } from '../../engine/filter/problem';
import type { Test } from '../../engine/filter/source';
import type { TimeFormat } from '../../engine/packets/types';
import { type InputFlags, parseCount, takesCaptures } from '../flags';
import { printLines } from '../terminal';

/** tshark's letters, and one of our own for the TDMA frame number. */
const TIME_FORMATS = { r: 'relative', u: 'utc', ud: 'utc-date', e: 'epoch', fn: 'frame' } satisfies Record<
  string,
  TimeFormat
>;

interface PacketsFlags extends InputFlags {
  readonly displayFilter?: string;
  readonly verbose?: boolean;
  readonly time: keyof typeof TIME_FORMATS;
  readonly count?: number;
}

const HELP = `
Times: r since the first packet, u UTC, ud UTC with the date, e since 1970, fn the TDMA frame number.

Examples:
  dtxscope packets call.pcap -Y 'dtx.kind == sid_update && dtx.since_sid != 8'
  dtxscope packets call.pcap -Y 'rtp.marker == 1 && ip.src == 10.0.0.0/8'
  dtxscope packets call.pcap -Y dtx.rule -V`;

export function registerPackets(program: Command): void {
  takesCaptures(program.command('packets'))
    .summary('list packets or their fields')
    .description('Prints one line a packet, its number first. Filters are written as in Wireshark.')
    .option('-Y, --display-filter <FILTER>', 'only the packets that pass this filter')
    .option('-V, --verbose', 'print the field tree of each packet')
    .addOption(new Option('-t, --time <FORMAT>', 'how to print times').choices(Object.keys(TIME_FORMATS)).default('r'))
    .option('-c, --count <N>', 'look only at the first N packets', parseCount)
    // tshark's flag against name look-ups, of which there are none here.
    .addOption(new Option('-n').hideHelp())
    .addHelpText('after', HELP)
    .action(printPackets);
}

/** A faulty filter is shown with a mark under the place. */
async function compile(text: string): Promise<Test | null> {
  const { compileFilter } = await import('../../engine/filter/compile');
  try {
    return await compileFilter(text);
  } catch (error) {
    if (!(error instanceof FilterError)) throw error;
    const { message, start, end } = error.problem;
    const mark = ' '.repeat(start) + '^'.padEnd(end - start, '~');
    throw new Error([message, text.replace(/\s/g, ' '), mark].join('\n'), { cause: error });
  }
}

async function printPackets(files: readonly string[], flags: PacketsFlags): Promise<void> {
  const test = await compile(flags.displayFilter ?? '');
  const { openFiles } = await import('../inputs');
  const { listPackets } = await import('../../engine/packets/listing');
  const open = await openFiles(files, flags);
  const options = {
    timeFormat: TIME_FORMATS[flags.time],
    trees: flags.verbose ?? false,
    last: flags.count ?? Infinity,
  };
  for await (const lines of listPackets(open, test, options)) await printLines(lines);
}
