import type { Task } from '../../capture/types';
import { detailOf } from '../../engine/packets/detail';
import { QUERIES } from '../../engine/queries';
import { framesOf } from '../../engine/report/frames';
import { frameLines } from '../../engine/report/frames-text';
import { reportOf } from '../../engine/report/report';
import { reportLines } from '../../engine/report/report-text';
import { outlineOf } from '../../engine/timeline/outline';
import type { OpenCapture } from '../../engine/types';
import type { Dice } from './dice';

const TERMINAL = { colour: false, width: 120 };
export const TASK: Task = { cancelled: false, progress: () => {} };
const ALWAYS_DESCRIBED = 100;
const TIMELINE_COLUMNS = 200;
/** What a missing value leaves in a sentence. */
const BROKEN_TEXT = /.{0,60}\b(undefined|NaN|Infinity)\b.{0,40}/;

export const FILTERS = [
  'rtp.marker == 1 && !(amr.nb.toc.ft in {8 15}) or udp.port in {4000..4100, 5702}',
  'ip.addr == 127.0.0.0/8 and frame contains "CMD" || udp.payload[0:2] == 80:62',
  'dtx.kind == "sid_update" and gsmtap.ts >= 2 and not frame.len < 0x40 || dtx.channel matches "ts[0-9]+"',
];

/** Asks an open capture what a user would. */
export async function exercise(open: OpenCapture, dice: Dice): Promise<void> {
  const { analysis } = open;
  outlineOf(open);
  const report = reportOf(open);
  const lines = [...reportLines(report, TERMINAL, true), ...frameLines(framesOf(analysis, {}), 0, TERMINAL)];
  const broken = [...lines, ...report.warnings].map((line) => BROKEN_TEXT.exec(line)).find(Boolean);
  if (broken) throw new Error(`A report says: ${broken[0]}`);
  await describePackets(open, dice);
  await QUERIES.packetRows(
    open,
    { filter: dice.pick(FILTERS), from: 0, to: ALWAYS_DESCRIBED, timeFormat: 'frame' },
    TASK,
  );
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

async function describePackets(open: OpenCapture, dice: Dice): Promise<void> {
  await open.packets.scan(null, (packet) => {
    // The early packets hold the signalling.
    if (dice.below(packet.number) < ALWAYS_DESCRIBED) detailOf(open, packet);
  });
}
