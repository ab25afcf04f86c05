import { NARROWBAND, type Packing, SID_NOISE_BITS } from '../../dissectors/amr/modes';
import { PERIOD_SECONDS, type Rate } from '../../dissectors/frame';
import type { Frame } from './script';

export interface AmrFrame {
  frameType: number;
  good: boolean;
  bits: Uint8Array;
}

/** An RTP packet that a test may still alter. */
export interface PlannedPacket {
  /** The period of its first frame, and the seconds after that period's start at which it is captured. */
  period: number;
  delay: number;
  /** From 0; the stream's own origins are added later. */
  sequence: number;
  timestamp: number;
  marker: boolean;
  cmr: number;
  frames: AmrFrame[];
  /** Sent instead of `frames`. */
  payload?: Uint8Array;
  payloadType?: number;
  ssrc?: number;
}

/** An uplink frame is whole after two periods; a downlink frame must be there before its first. */
export const DELAY_SECONDS = { uplink: 2 * PERIOD_SECONDS + 0.002, downlink: -PERIOD_SECONDS };
const NO_REQUEST = 15;
const STI_BIT = 0x10;
const MODE_BIT_WEIGHTS = [0x08, 0x04, 0x02];

export function amrFrameOf({ kind, mode, bits }: Frame): AmrFrame {
  if (kind === 'speech') return { frameType: mode, good: true, bits };
  const sid = Uint8Array.from(bits);
  const last = SID_NOISE_BITS >> 3;
  if (kind === 'sid-update') sid[last] |= STI_BIT;
  MODE_BIT_WEIGHTS.forEach((weight, bit) => (sid[last] |= (mode >> bit) & 1 ? weight : 0));
  return { frameType: NARROWBAND.sidFrameType, good: true, bits: sid };
}

export function holdsAmr({ kind }: Frame): boolean {
  return kind === 'speech' || kind === 'sid-first' || kind === 'sid-update';
}

/** What a conformant gateway sends of its codec's frames, or a conformant BTS of the frames from the air. */
export function planPackets(frames: readonly Frame[], rate: Rate, uplink: boolean): PlannedPacket[] {
  const packets: PlannedPacket[] = [];
  let isMarkerArmed = true;
  frames.forEach((frame, period) => {
    const next = frames[period + 1]?.kind;
    const isInhibited = uplink && rate === 'half' && frame.kind !== 'speech' && (next === 'speech' || next === 'facch');
    const marker = isMarkerArmed && frame.kind === 'speech';
    isMarkerArmed = frame.kind !== 'speech';
    if (!holdsAmr(frame) || isInhibited) return;
    packets.push({
      period,
      delay: DELAY_SECONDS[uplink ? 'uplink' : 'downlink'],
      sequence: packets.length,
      timestamp: period * NARROWBAND.ticksPerFrame,
      marker,
      cmr: NO_REQUEST,
      frames: [amrFrameOf(frame)],
    });
  });
  return packets;
}

/** RFC 4867 §4.3 and §4.4. */
export function packPayload({ cmr, frames }: Pick<PlannedPacket, 'cmr' | 'frames'>, packing: Packing): Uint8Array {
  const bits: number[] = [];
  const put = (value: number, count: number): void => {
    for (let bit = count - 1; bit >= 0; bit--) bits.push((value >> bit) & 1);
  };
  const align = (): void => put(0, packing === 'octet-aligned' ? -bits.length & 7 : 0);

  put(cmr, 4);
  align();
  frames.forEach(({ frameType, good }, position) => {
    put(Number(position < frames.length - 1), 1);
    put(frameType, 4);
    put(Number(good), 1);
    align();
  });
  for (const frame of frames) {
    for (let bit = 0; bit < NARROWBAND.frameBits[frame.frameType]; bit++)
      put(frame.bits[bit >> 3] >> (7 - (bit & 7)), 1);
    align();
  }
  const payload = new Uint8Array(Math.ceil(bits.length / 8));
  bits.forEach((bit, position) => (payload[position >> 3] |= bit << (7 - (position & 7))));
  return payload;
}

export interface StreamIdentity {
  readonly ssrc: number;
  readonly payloadType: number;
  readonly packing: Packing;
  readonly firstSequence: number;
  readonly firstTimestamp: number;
}

export function rtpDatagram(packet: PlannedPacket, stream: StreamIdentity): Uint8Array {
  const header = Buffer.alloc(12);
  header[0] = 0x80;
  header[1] = (packet.marker ? 0x80 : 0) | (packet.payloadType ?? stream.payloadType);
  header.writeUInt16BE((stream.firstSequence + packet.sequence) & 0xffff, 2);
  header.writeUInt32BE((stream.firstTimestamp + packet.timestamp) >>> 0, 4);
  header.writeUInt32BE(packet.ssrc ?? stream.ssrc, 8);
  return Buffer.concat([header, packet.payload ?? packPayload(packet, stream.packing)]);
}
