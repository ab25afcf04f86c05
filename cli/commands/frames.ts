import { type Command, Option } from 'commander';
import type { FrameChoice } from '../../engine/report/frames';
import { type InputFlags, takesCaptures } from '../input-flags';
import { printLines, terminalOf, warn } from '../terminal';

interface FramesFlags extends InputFlags, FrameChoice {
  readonly json?: boolean;
}

const NAMED_CHANNELS = 10;

const HELP = `
"after" is the number of 20 ms periods since the frame before. "!" marks a finding.

Examples:
  dtxscope frames call.pcap
  dtxscope frames call.pcap --channel 'trx0-ts2.0#1' --tap air --direction uplink
  dtxscope frames call.pcap | grep -v SPEECH`;

export function registerFrames(program: Command): void {
  takesCaptures(program.command('frames'))
    .summary('list the reconstructed frames')
    .description('Prints the reconstructed sequence of each track, one line a frame.')
    .option('--channel <ID>', 'only this channel, as analyze names it')
    .addOption(new Option('--tap <TAP>', 'only what was observed there').choices(['air', 'phy', 'rtp']))
    .addOption(new Option('--direction <WAY>', 'only this direction').choices(['uplink', 'downlink', 'unknown']))
    .option('--json', 'print one JSON object, with one frame a line')
    .addHelpText('after', HELP)
    .action(listFrames);
}

async function listFrames(files: readonly string[], flags: FramesFlags): Promise<void> {
  const { analyzeFiles } = await import('../inputs');
  const { framesOf } = await import('../../engine/report/frames');
  const { frameJsonLines, frameLines } = await import('../../engine/report/frames-text');
  const { analysis } = await analyzeFiles(files, flags);

  const ids = analysis.channels.map(({ id }) => id);
  if (flags.channel !== undefined && !ids.includes(flags.channel)) {
    const known = ids.slice(0, NAMED_CHANNELS).join(', ') + (ids.length > NAMED_CHANNELS ? ' and more' : '');
    throw new Error(`There is no channel ${flags.channel}. The capture has ${known || 'none'}.`);
  }
  if (ids.length === 0) warn(analysis.verdict.text);

  const frames = framesOf(analysis, flags);
  const idWidth = ids.reduce((width, id) => Math.max(width, id.length), 0);
  await printLines(flags.json ? frameJsonLines(frames) : frameLines(frames, idWidth, terminalOf(process.stdout)));
}
