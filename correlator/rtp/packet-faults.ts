// Words for the faults of single RTP packets, which the track builder meets as it lays a stream out.
import { PayloadFault } from '../../dissectors/amr/payload';
import { PERIOD_SECONDS } from '../../dissectors/frame';
import { codecOf } from '../../dissectors/known-codecs';
import { NO_FORMAT } from './classic-reading';
import type { FrameRows } from './frame-rows';
import { NO_PACKING } from './amr-reading';
import type { Disorder } from './order';
import type { Track } from '../track';
import { durationText, plural } from '../phrases';
import type { Hit } from '../catalog/hit';
import { KNOWN_CAUSES } from '../catalog/known-causes';

/** The 39 bits of a SID, without the two bytes of header. */
const BARE_SID_BYTES = 5;
/** A decoder fades out over this many lost frames (TS 26.091). */
export const CONCEALED_FRAMES = 6;

export function lossHit(track: Track, index: number, lost: number, lossRun: number): Hit {
  const lastPeriod = track.periods[index] - 1;
  const period = Math.min(lastPeriod, index > 0 ? track.periods[index - 1] + 1 : lastPeriod);
  const isRepaired = index > 0 && track.periods[index - 1] === lastPeriod;
  return {
    rule: 'rtp-loss',
    track,
    period,
    lastPeriod,
    packet: track.packets[index],
    count: lost,
    heard: heardOfLoss(isRepaired ? 0 : Math.min(lost, lastPeriod - period + 1), lastPeriod - period + 1),
    severity: lost >= lossRun ? 'error' : 'warning',
    blame: 'transport',
    message: `The sequence number shows that ${lost > 1 ? `${lost} packets in a row` : 'a packet'} never arrived`,
  };
}

function heardOfLoss(frames: number, periods: number): string | undefined {
  if (frames === 0) return 'Nothing: no frame is missing, as other packets carry it or the lost ones held none.';
  return frames > CONCEALED_FRAMES ? `Silence for up to ${durationText(periods * PERIOD_SECONDS)}.` : undefined;
}

export function disorderHit(track: Track, index: number, { packet, time, isDuplicate }: Disorder): Hit {
  return {
    rule: 'rtp-reorder',
    track,
    period: track.periods[index],
    packet,
    packetTime: time,
    variant: isDuplicate ? 'duplicate' : 'late',
    blame: 'transport',
    message: isDuplicate
      ? 'A packet arrived a second time'
      : 'A packet arrived behind one with a later sequence number',
  };
}

/** Without a `step` the number jumped too far to tell which way. */
export function restartHit(track: Track, index: number, step: number | undefined): Hit {
  let move = 'jumps by thousands';
  if (step !== undefined) move = step > 0 ? `jumps ahead by ${step}` : `goes back by ${1 - step}`;
  const message = `The sequence number ${move} under the same SSRC, though no packet is lost or repeated`;
  return { rule: 'rtp-restart', track, period: track.periods[index], message };
}

export function timestampStepHit(track: Track, period: number, packet: number, ticks: number, elapsed: number): Hit {
  const { ticksPerFrame } = codecOf(track.codec);
  const hit = { rule: 'rtp-timestamp', track, period, since: track.periods[track.length - 1], packet } as const;
  if (ticks <= 0) {
    const moves = ticks === 0 ? 'stands still' : `steps back by ${-ticks}`;
    return { ...hit, variant: 'back', message: `The timestamp ${moves}; it must advance by ${ticksPerFrame} a frame` };
  }
  if (ticks % ticksPerFrame !== 0) {
    return {
      ...hit,
      variant: 'fraction',
      message: `The timestamp steps by ${ticks}; a multiple of ${ticksPerFrame} is required`,
    };
  }
  const jump = durationText(ticks / ticksPerFrame / 50);
  return { ...hit, variant: 'jump', message: `The timestamp jumps by ${jump} while ${durationText(elapsed)} passed` };
}

export function payloadHit(track: Track, index: number, log: FrameRows, row: number): Hit {
  const hit = { rule: 'rtp-payload-malformed', track, period: track.periods[index] } as const;
  const fault = log.fault(row);
  if (fault === PayloadFault.NonZeroPadding) {
    return {
      ...hit,
      severity: 'info',
      variant: 'padding',
      message: 'Padding bits are set; they must be zero',
      heard: 'Nothing: a receiver ignores them.',
    };
  }
  const length = log.fingerprint(row) >>> 16;
  const expected = log.fingerprint(row) & 0xffff;
  if (fault === NO_FORMAT) {
    const message = `The payload of ${plural(length, 'byte')} should be ${track.codec}, but it is in none of that codec's formats`;
    return { ...hit, variant: 'unreadable', message };
  }
  if (length === BARE_SID_BYTES) {
    const message = 'The payload has 5 bytes, the size of a SID without its CMR and ToC bytes; a SID needs 7';
    return { ...hit, variant: 'bare-sid', message, knownCause: KNOWN_CAUSES.sidFirstWithoutHeader };
  }
  switch (fault) {
    case NO_PACKING:
      return {
        ...hit,
        variant: 'unreadable',
        message: `The payload of ${plural(length, 'byte')} should be ${track.codec}, but it and those around it fit neither packing`,
        heard: 'Nothing, or noise.',
      };
    case PayloadFault.ReservedFrameType:
      return { ...hit, variant: 'frame-type', message: `The frame type is ${log.mode(row)}, which is reserved` };
    case PayloadFault.Length: {
      const need = expected > 0 ? `calls for ${expected}` : 'does not end within them';
      return {
        ...hit,
        variant: 'length',
        message: `The payload has ${plural(length, 'byte')}; its table of contents ${need}`,
      };
    }
    default:
      return {
        ...hit,
        variant: 'packing',
        message: 'The payload is not in the packing that the rest of the stream uses',
      };
  }
}
