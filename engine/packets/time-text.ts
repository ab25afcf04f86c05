import { addSeconds } from '../../capture/timestamp';
import { Protocol } from '../../dissectors/protocol';
import { frameNumberOn } from '../frame-number';
import type { OpenCapture } from '../types';
import { placementsOf } from './context';
import { twinsOf } from './dtx/frame-facts';
import { partsOf } from './dtx/parts';
import { RadioWord } from './packed-headers';
import type { TimeFormat } from './types';

const DECIMALS = 6;
const CLOCK = { start: 'yyyy-mm-ddT'.length, end: 'yyyy-mm-ddThh:mm:ss'.length };

/** That of the header; else that of the frame's first burst, where the frame was seen on the air. */
function tdmaFrameOf(open: OpenCapture, packet: number): number | null {
  const protocol = open.index.shapeOf(packet)?.protocol;
  if (protocol === Protocol.Trxd || protocol === Protocol.Gsmtap) {
    return open.index.clockOf(packet) & RadioWord.ClockFrameNumber;
  }
  const placement = placementsOf(open).of(packet).at(0);
  if (!placement) return null;
  const { channel, burst } = placement;
  const onAir = [placement, ...twinsOf(partsOf(placement)[0])].find(({ track }) => track.hasFrameNumbers);
  if (!onAir) return null;
  const period = onAir.track.periods[onAir.entry];
  return frameNumberOn(channel, period, burst ?? 0);
}

/** Counts from the latest of the ascending `references` that is not after the packet; null if there is none. */
export function timeSinceReference(
  { packets }: OpenCapture,
  packet: number,
  references: readonly number[],
): string | null {
  const reference = references.findLast((each) => each <= packet);
  if (reference === undefined) return null;
  return reference === packet ? '*REF*' : (packets.timeOf(packet) - packets.timeOf(reference)).toFixed(DECIMALS);
}

export function timeText(open: OpenCapture, packet: number, format: TimeFormat): string {
  if (format === 'frame') return String(tdmaFrameOf(open, packet) ?? '–');
  const time = open.packets.timeOf(packet);
  if (format === 'relative') return time.toFixed(DECIMALS);
  const { seconds, nanoseconds } = addSeconds(open.summary.epoch, time);
  const fraction = String(Math.floor(nanoseconds / 1000)).padStart(DECIMALS, '0');
  const date = new Date(seconds * 1000);
  if (format === 'epoch' || Number.isNaN(date.getTime())) return `${seconds}.${fraction}`;
  const stamp = date.toISOString().replace('T', ' ');
  return `${stamp.slice(format === 'utc' ? CLOCK.start : 0, CLOCK.end)}.${fraction}`;
}
