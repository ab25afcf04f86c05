import { existsSync } from 'node:fs';
import { type Command, Option } from 'commander';
import { FilterError } from '../../engine/filter/problem';
import type { FieldsLayout } from '../../engine/packets/fields-listing';
import type { TimeFormat } from '../../engine/packets/types';
import type { OpenCapture } from '../../engine/types';
import { collectFiles, type InputFlags, parseCount, takesProfile } from '../flags';
import { print, warn } from '../terminal';
import { parseLayout } from './fields-layout';

/** tshark's letters, and one of our own for the TDMA frame number. */
const TIME_FORMATS = {
  r: 'relative',
  d: 'delta',
  dd: 'delta-shown',
  a: 'local',
  ad: 'local-date',
  adoy: 'local-day',
  u: 'utc',
  ud: 'utc-date',
  udoy: 'utc-day',
  e: 'epoch',
  fn: 'frame',
} satisfies Record<string, TimeFormat>;

const STANDARD_OUTPUT = '-';

interface PacketsFlags extends InputFlags {
  readonly displayFilter?: string;
  readonly verbose?: boolean;
  readonly time: keyof typeof TIME_FORMATS;
  readonly count?: number;
  readonly readFile?: readonly string[];
  readonly outputFormat?: 'text' | 'fields' | 'json';
  readonly field?: readonly string[];
  readonly fieldOption?: Partial<FieldsLayout>;
  readonly write?: string;
}

const HELP = `
Times:
  r since the first packet, d since the one before, dd since the one printed before, e since 1970
  a local time, u UTC; ad and ud add the date, adoy and udoy the day of the year
  fn the TDMA frame number

Examples:
  dtxscope packets call.pcap -Y "dtx.kind == sid_update && dtx.direction == uplink"
  dtxscope packets call.pcap -Y "rtp.marker == 1 && ip.src == 10.0.0.0/8" -w starts.pcapng
  dtxscope packets -r call.pcap -Y rtp -T fields -e frame.number -e rtp.seq -E header=y
  dtxscope packets call.pcap -Y dtx.rule -V`;

function collect(value: string, before: readonly string[] = []): string[] {
  return [...before, value];
}

export function registerPackets(program: Command): void {
  takesProfile(program.command('packets'))
    .argument('[FILE...]', 'pcap, pcapng or gr-gsm burst files, plain or compressed; - is standard input', collectFiles)
    .summary('list packets or their fields')
    .description('Prints one line a packet, its number first. Filters are written as in Wireshark.')
    .option('-r, --read-file <FILE>', 'a capture to read, as tshark takes it', collectFiles)
    .option('-Y, --display-filter <FILTER>', 'only the packets that pass this filter')
    .option('-V, --verbose', 'print the field tree of each packet')
    .addOption(new Option('-T, --output-format <FORMAT>', 'what to print').choices(['text', 'fields', 'json']))
    .option('-e, --field <FIELD>', 'a field to print with -T fields or -T json; give it once for each', collect)
    .option(
      '-E, --field-option <NAME=VALUE>',
      'for -T fields: header, separator, occurrence, aggregator, quote, bom',
      parseLayout,
    )
    .addOption(
      new Option('-w, --write <OUT>', 'save the packets as pcapng, and print none; - is standard output').conflicts([
        'verbose',
        'outputFormat',
      ]),
    )
    .addOption(new Option('-t, --time <FORMAT>', 'how to print times').choices(Object.keys(TIME_FORMATS)).default('r'))
    .option('-c, --count <N>', 'look only at the first N packets', parseCount)
    // tshark's flag against name look-ups, of which there are none here.
    .addOption(new Option('-n').hideHelp())
    .addHelpText('after', HELP)
    .action(printPackets);
}

/** A fault in a filter or in a field's name is shown with a mark under the place. */
async function pointingAt<Result>(text: string, read: (text: string) => Result): Promise<Awaited<Result>> {
  try {
    return await read(text);
  } catch (error) {
    if (!(error instanceof FilterError)) throw error;
    const { message, start, end } = error.problem;
    const mark = ' '.repeat(start) + '^'.padEnd(end - start, '~');
    throw new Error([message, text.replace(/\s/g, ' '), mark].join('\n'), { cause: error });
  }
}

function checkFlags(files: readonly string[], { outputFormat = 'text', field, fieldOption }: PacketsFlags): void {
  if (files.length === 0) throw new Error('Name the capture to read, as FILE or with -r FILE.');
  if (outputFormat === 'fields' && !field) throw new Error('-T fields needs at least one -e FIELD.');
  if (outputFormat === 'text' && field) throw new Error('-e needs -T fields or -T json.');
  if (outputFormat !== 'fields' && fieldOption) throw new Error('-E needs -T fields.');
}

/** After `-r FILE`, tshark takes the other words as a filter. Here they may also be further files. */
function filesAndFilter(words: readonly string[], { readFile, displayFilter }: PacketsFlags): [string[], string] {
  const isFilter = readFile && displayFilter === undefined && !words.some((word) => word === '-' || existsSync(word));
  return isFilter ? [[...readFile], words.join(' ')] : [[...(readFile ?? []), ...words], displayFilter ?? ''];
}

async function printPackets(words: readonly string[], flags: PacketsFlags): Promise<void> {
  const [files, filter] = filesAndFilter(words, flags);
  const { outputFormat = 'text', field: fields = [], count: last = Infinity, write } = flags;
  checkFlags(files, flags);
  const { compileFilter } = await import('../../engine/filter/compile');
  const { checkFieldName, DEFAULT_LAYOUT } = await import('../../engine/packets/fields-listing');
  const test = await pointingAt(filter, compileFilter);
  for (const name of fields) await pointingAt(name, checkFieldName);
  if (write !== undefined) await checkOutput(write, flags.profile === undefined ? files : [...files, flags.profile]);

  const { openFiles } = await import('../inputs');
  const { batchesOf, listPackets } = await import('../../engine/packets/listing');
  const open = await openFiles(files, flags);
  if (write !== undefined) return writePackets(open, batchesOf(open, test, last), write);
  const textForm = flags.verbose ? 'trees' : 'lines';
  const options = {
    timeFormat: TIME_FORMATS[flags.time],
    form: outputFormat === 'text' ? textForm : outputFormat,
    fields,
    layout: { ...DEFAULT_LAYOUT, ...flags.fieldOption },
    last,
  } as const;
  for await (const text of listPackets(open, test, options)) await print(text);
}

async function checkOutput(output: string, inputs: readonly string[]): Promise<void> {
  if (output !== STANDARD_OUTPUT) (await import('../save-file')).refuseToOverwrite(output, inputs);
  else if (process.stdout.isTTY) throw new Error('A capture is not text. Give -w a file, or pipe it into a program.');
}

async function writePackets(open: OpenCapture, batches: AsyncIterable<Uint32Array>, output: string): Promise<void> {
  const { disclosuresOf } = await import('../../engine/export/disclosures');
  const { plainChunks } = await import('../../engine/export/pcapng');
  const { NumberList } = await import('../../engine/packets/packet-set');
  const { saveFile } = await import('../save-file');
  const numbers = new NumberList();
  for await (const packets of batches) packets.forEach((packet) => numbers.push(packet));
  const chunks = plainChunks(open, numbers.view());
  if (output === STANDARD_OUTPUT) for await (const chunk of chunks) await print(chunk);
  else await saveFile(output, chunks);
  for (const warning of disclosuresOf(open, numbers.view())) warn(warning);
}
