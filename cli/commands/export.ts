import { extname } from 'node:path';
import { type Command, Option } from 'commander';
import type { ExportChoice } from '../../engine/export/choice';
import { type Format, FORMAT_NAMES, FORMATS, isLadder, isSound } from '../../engine/export/formats';
import {
  directionOption,
  identitiesOption,
  type IdentityFlags,
  type InputFlags,
  numberThat,
  parseCount,
  takesCaptures,
  tapOption,
} from '../flags';
import { warn } from '../terminal';

interface ExportFlags extends InputFlags, IdentityFlags, ExportChoice {
  readonly output: string;
}

const TRACK_FLAGS = ['tap', 'direction', 'ssrc', 'from', 'to'] as const;

const HELP = `
The extension of OUT chooses the format:
${FORMAT_NAMES.map((format) => `  .${format.padEnd(8)}${FORMATS[format].holds}`).join('\n')}

Examples:
  dtxscope export call.pcap -o report.html
  dtxscope export site.pcap --cause 1 -o for-vendor.html
  dtxscope export site.pcap --call 17 -o complaint.pcapng
  dtxscope export call.pcap --finding onset-missing -o for-vendor.pcapng
  dtxscope export call.pcap --channel "trx0-ts2.0#1" --tap rtp --direction downlink -o heard.wav
  dtxscope export call.pcap --direction uplink --from 4.2 --to 5 -o pause.svg`;

function narrowing(flags: string, description: string): Option {
  return new Option(flags, description).argParser(parseCount).conflicts('channel');
}

export function registerExport(program: Command): void {
  const seconds = numberThat(Number.isFinite, 'seconds since the first packet');
  const ssrc = numberThat(Number.isInteger, 'a number, such as 0x1a2b3c4d');
  takesCaptures(program.command('export'))
    .summary('save a report, capture, table, ladder or sound')
    .description('Saves the whole capture, or one cause, call, channel or finding, in a form that can be handed over.')
    .requiredOption('-o, --output <OUT>', 'the file to write')
    .addOption(narrowing('--cause <N>', 'only this cause, as analyze numbers it').conflicts('call'))
    .addOption(narrowing('--call <N>', 'only this call, as calls numbers it, across its handovers'))
    .option('--channel <ID>', 'only this channel, as analyze names it; sound takes the first by default')
    .option('--finding <N|RULE>', 'only this finding: the Nth that analyze lists, or the first of a rule')
    .option('--occurrence <N>', "which of the finding's occurrences to draw or play; the first by default", parseCount)
    .addOption(tapOption('sound: the track observed there'))
    .addOption(directionOption('sound, ladder: this direction'))
    .option('--ssrc <SSRC>', 'sound, ladder: the track of this stream', ssrc)
    .option('--from <SECONDS>', 'sound, ladder: where to start', seconds)
    .option('--to <SECONDS>', 'sound, ladder: where to end', seconds)
    .addOption(identitiesOption('mask; only for .html and .csv'))
    .addHelpText('after', HELP)
    .action(exportFiles);
}

function formatOf(flags: ExportFlags): Format {
  const format = FORMAT_NAMES.find((name) => `.${name}` === extname(flags.output).toLowerCase());
  if (!format) throw new Error(`${flags.output} must end in one of .${FORMAT_NAMES.join(' .')}`);
  const choosesTrack = isSound(format) || (isLadder(format) && flags.finding === undefined);
  const idle = TRACK_FLAGS.find((flag) => flags[flag] !== undefined && !choosesTrack);
  if (idle) throw new Error(`--${idle} applies only to sound, and to a ladder without --finding.`);
  if (flags.occurrence !== undefined && flags.finding === undefined) throw new Error('--occurrence needs --finding.');
  if (flags.identities && format !== 'html' && format !== 'csv') {
    throw new Error('--identities applies only to .html and .csv. The packets of a capture are never changed.');
  }
  return format;
}

async function exportFiles(files: readonly string[], flags: ExportFlags): Promise<void> {
  const format = formatOf(flags);
  const { refuseToOverwrite, saveFile } = await import('../save-file');
  refuseToOverwrite(flags.output, flags.profile === undefined ? files : [...files, flags.profile]);

  const { openFiles } = await import('../inputs');
  const { withProgress } = await import('../progress');
  const { scopeChosen } = await import('../../engine/export/choice');
  const { prepareExport } = await import('../../engine/export/export');
  const open = await openFiles(files, flags);
  const request = { format, showsIdentities: flags.identities === 'show', ...scopeChosen(open.analysis, flags) };
  const { warnings, choice } = await withProgress('Writing', async (task) => {
    const prepared = await prepareExport(open, request, task);
    await saveFile(flags.output, prepared.chunks);
    return prepared;
  });
  if (choice) process.stderr.write(`${choice}\n`);
  warnings.forEach(warn);
}
