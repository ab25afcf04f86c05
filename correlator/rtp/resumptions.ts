import type { Span } from '../signalling/stops';
import { type FrameRows, RowFlag } from './frame-rows';
import type { StreamRecording } from './stream-recording';

/** Longer than the time between two SID_UPDATEs. */
const SHORTEST_BREAK_SECONDS = 0.2;
/** Speech stops and starts a little before or after the message that says so. */
const MARGIN_SECONDS = 0.5;

/** Marks where a stream goes on after a break that a hold or an announcement explains. What lies between is not judged. */
export function markResumptions({ session, insertions, firstTime, lastTime }: StreamRecording, log: FrameRows): void {
  const stops = session.stops.filter(({ from, to }) => from < lastTime && to > firstTime);
  if (stops.length === 0 && insertions.length === 0) return;
  const explains = (gap: Span): boolean =>
    stops.some(
      ({ from, to }) => Math.min(to, gap.to) - Math.max(from, gap.from) + MARGIN_SECONDS > (gap.to - gap.from) / 2,
    ) ||
    insertions.some((other) => other.firstTime > gap.from - MARGIN_SECONDS && other.lastTime < gap.to + MARGIN_SECONDS);

  for (let row = 1; row < log.length; row++) {
    if (log.time(row) - log.time(row - 1) <= SHORTEST_BREAK_SECONDS) continue;
    if (explains({ from: log.time(row - 1), to: log.time(row) })) log.mark(row, RowFlag.Resumed);
  }
}
