import type { Task } from '../../capture/types';
import { describePacket } from '../../dissectors/tree/describe-packet';
import { QUERIES } from '../../engine/queries';
import { framesOf } from '../../engine/report/frames';
import { frameLines } from '../../engine/report/frames-text';
import { reportOf } from '../../engine/report/report';
import { reportLines } from '../../engine/report/report-text';
import { outlineOf } from '../../engine/timeline/outline';
import type { OpenCapture } from '../../engine/types';
import type { Dice } from './dice';

const TERMINAL = { colour: false, width: 120 };
const TASK: Task = { cancelled: false, progress: () => {} };
const ALWAYS_DESCRIBED = 200;
const TIMELINE_COLUMNS = 200;
/** What a missing value leaves in a sentence. */
const BROKEN_TEXT = /.{0,60}\b(undefined|NaN|Infinity)\b.{0,40}/;

/** Asks an open capture what a user would. */
export async function exercise(open: OpenCapture, dice: Dice): Promise<void> {
  const { analysis } = open;
  outlineOf(open);
  const report = reportOf(open);
  const lines = [...reportLines(report, TERMINAL, true), ...frameLines(framesOf(analysis, {}), 0, TERMINAL)];
  const broken = [...lines, ...report.warnings].map((line) => BROKEN_TEXT.exec(line)).find(Boolean);
  if (broken) throw new Error(`A report says: ${broken[0]}`);
  await describePackets(open, dice);
  if (analysis.channels.length === 0) return;

  const channel = dice.pick(analysis.channels);
  const { id, startTime, endTime } = dice.pick(channel.tracks);
  const grid = { from: startTime, step: (endTime - startTime) / TIMELINE_COLUMNS, columns: TIMELINE_COLUMNS };
  QUERIES.timelineRows(open, { tracks: [id], grid, cells: false });
  await QUERIES.statistics(open, { channel: channel.id });
  if (analysis.findings.length === 0) return;

  const finding = dice.pick(analysis.findings).id;
  await QUERIES.beginExport(open, { format: dice.pick(['html', 'svg', 'msc', 'csv', 'pcapng']), finding }, TASK);
  while (await QUERIES.nextExportChunk(open));
}

async function describePackets({ packets, dissector, summary }: OpenCapture, dice: Dice): Promise<void> {
  // Any format may be forced on any stream by a profile.
  const format = {
    codec: dice.pick(['AMR', 'AMR-WB'] as const),
    packing: dice.pick(['octet-aligned', 'bandwidth-efficient'] as const),
  };
  const context = { knowledge: dissector.knowledge, epoch: summary.epoch, packets, formatOf: () => format };
  await packets.scan(null, (packet) => {
    // The early packets hold the signalling.
    if (dice.below(packet.number) < ALWAYS_DESCRIBED) describePacket(packet, context);
  });
}
