import { addSeconds } from '../../capture/timestamp';
import { Protocol } from '../../dissectors/protocol';
import { frameNumberOn } from '../frame-number';
import type { OpenCapture } from '../types';
import { placementsOf } from './context';
import { twinsOf } from './dtx/frame-facts';
import { partsOf } from './dtx/parts';
import { RadioWord } from './packed-headers';
import type { ClockFormat, TimeFormat } from './types';

const DECIMALS = 6;
const MILLISECONDS_PER_DAY = 86_400_000;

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

/** Null for a time that no calendar reaches. */
function clockText(seconds: number, format: ClockFormat): string | null {
  const minutesBehind = format.startsWith('local') ? new Date(seconds * 1000).getTimezoneOffset() : 0;
  const date = new Date((seconds - 60 * minutesBehind) * 1000);
  if (Number.isNaN(date.getTime())) return null;
  const [day, clock] = date.toISOString().split(/[T.]/);
  if (format.endsWith('-date')) return `${day} ${clock}`;
  if (!format.endsWith('-day')) return clock;
  const year = date.getUTCFullYear();
  const dayOfYear = Math.floor((date.getTime() - Date.UTC(year, 0, 0)) / MILLISECONDS_PER_DAY);
  return `${year}/${String(dayOfYear).padStart(3, '0')} ${clock}`;
}

/** `previousShown` is the packet in the row above, or 0. */
export function timeText(open: OpenCapture, packet: number, format: TimeFormat, previousShown = 0): string {
  if (format === 'frame') return String(tdmaFrameOf(open, packet) ?? '–');
  const time = open.packets.timeOf(packet);
  if (format === 'relative') return time.toFixed(DECIMALS);
  if (format === 'delta' || format === 'delta-shown') {
    const previous = format === 'delta' ? packet - 1 : previousShown;
    return (previous === 0 ? 0 : time - open.packets.timeOf(previous)).toFixed(DECIMALS);
  }
  const { seconds, nanoseconds } = addSeconds(open.summary.epoch, time);
  const fraction = String(Math.floor(nanoseconds / 1000)).padStart(DECIMALS, '0');
  const whole = format === 'epoch' ? null : clockText(seconds, format);
  return `${whole ?? seconds}.${fraction}`;
}
