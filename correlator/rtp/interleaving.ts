// RFC 4867 §4.4.1: the packets of a group take turns at its frames.
import { PayloadOption } from '../../dissectors/amr/modes';
import { optionsOf } from './format-fit';
import { type FrameRows, RowFlag } from './frame-rows';
import type { StreamRecording } from './stream-recording';

export function isInterleaved({ formatUses }: StreamRecording): boolean {
  return formatUses.some(({ format }) => optionsOf(format) & PayloadOption.Interleaving);
}

/** Packets that were lost, and the timestamps between which their frames lie. */
interface Loss {
  readonly count: number;
  readonly after: number;
  readonly before: number;
}

/** Sorts rows that are in order of sequence number by timestamp, and numbers them so that just the losses show. */
export function deinterleave(log: FrameRows, ticksPerFrame: number): void {
  const { places, losses } = placesOf(log);
  const rows = Array.from({ length: log.length }, (_, row) => row).sort(
    (first, second) => places[first] - places[second],
  );
  let sequence = 0;
  let counted = 0;
  let current = 0;
  rows.forEach((row, position) => {
    const place = places[row];
    while (current < losses.length && losses[current].before < place) current++;
    const followsHole = position > 0 && place - places[rows[position - 1]] > ticksPerFrame;
    if (followsHole && current < losses.length && losses[current].after < place) {
      log.mark(row, RowFlag.AfterHole);
      for (; counted <= current; counted++) sequence += losses[counted].count;
    }
    log.renumber(row, sequence++);
  });
  log.keep(rows);
}

/** Each row's timestamp, unwrapped. After a fresh start they go on behind all before, whatever the timestamp does. */
function placesOf(log: FrameRows): { places: Float64Array; losses: Loss[] } {
  const places = new Float64Array(log.length);
  const losses: Loss[] = [];
  for (let row = 1, packetStart = 0, latest = 0; row < log.length; row++) {
    const isFresh = log.has(row, RowFlag.FreshStart);
    places[row] = isFresh ? latest + 1 : places[row - 1] + log.ticksBetween(row - 1, row);
    latest = Math.max(latest, places[row]);
    if (log.has(row, RowFlag.Bundled)) continue;
    const count = log.sequence(row) - log.sequence(row - 1) - 1;
    // The next packet is as long as the last, which gives the place of its last frame.
    const length = places[row - 1] - places[packetStart];
    if (count > 0 && !isFresh) losses.push({ count, after: places[packetStart], before: places[row] + length });
    packetStart = row;
  }
  return { places, losses };
}
