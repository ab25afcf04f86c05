import type { Command } from 'commander';
import { nameOfTrack } from '../../engine/drawing/names';
import { channelNamed, tracksFitting } from '../../engine/look-up';
import type { FrameChoice } from '../../engine/report/frames';
import { someOf } from '../../engine/formatting';
import { directionOption, type InputFlags, takesCaptures, tapOption } from '../flags';
import { printLines, terminalOf, warn } from '../terminal';

interface FramesFlags extends InputFlags, FrameChoice {
  readonly json?: boolean;
}

const HELP = `
"after" is the number of 20 ms periods since the frame before; "~" marks an estimate. "!" marks a finding.

Examples:
  dtxscope frames call.pcap
  dtxscope frames call.pcap --channel "trx0-ts2.0#1" --tap air --direction uplink
  dtxscope frames call.pcap | grep -v SPEECH`;

export function registerFrames(program: Command): void {
  takesCaptures(program.command('frames'))
    .summary('list the reconstructed frames')
    .description('Prints the reconstructed sequence of each track, one line a frame.')
    .option('--channel <ID>', 'only this channel, as analyze names it')
    .addOption(tapOption('only what was observed there'))
    .addOption(directionOption('only this direction'))
    .option('--json', 'print one JSON object, with one frame a line')
    .addHelpText('after', HELP)
    .action(listFrames);
}

async function listFrames(files: readonly string[], flags: FramesFlags): Promise<void> {
  const { analyzeTracksOfFiles } = await import('../inputs');
  const { framesOf } = await import('../../engine/report/frames');
  const { frameJsonLines, frameLines } = await import('../../engine/report/frames-text');
  const { analysis } = await analyzeTracksOfFiles(files, flags);

  const channels = flags.channel === undefined ? analysis.channels : [channelNamed(analysis, flags.channel)];
  const tracks = channels.flatMap((channel) => channel.tracks);
  if (channels.length === 0) warn(analysis.verdict.text);
  else if (tracksFitting(tracks, flags).length === 0) {
    warn(`There is no such track, only ${someOf([...new Set(tracks.map(nameOfTrack))])}.`);
  }

  const frames = framesOf(analysis, flags);
  const idWidth = channels.reduce((width, { id }) => Math.max(width, id.length), 0);
  await printLines(flags.json ? frameJsonLines(frames) : frameLines(frames, idWidth, terminalOf(process.stdout)));
}
