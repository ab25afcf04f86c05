// Calls in FR, EFR and HR: their frames, their bursts and their RTP payloads.
import { bitAt, setBit } from '../../dissectors/bytes';
import { type ClassicCodec, classicCodecOf } from '../../dissectors/classic/codecs';
import type { ChannelEncoder } from '../../dissectors/um/encoder';
import type { Call, CallScript } from './call';
import type { PlannedPacket } from './rtp';
import type { Frame } from './script';
import { seededRandom, type Voice } from './voice';

/** What a period gives in RTP. `half-sid` is what a BTS makes of the edge of a transmission. */
type Content = 'speech' | 'sid' | 'half-sid' | 'none';

const ENTRY_BYTES: Record<Content, number> = { speech: 0x00, sid: 0x20, 'half-sid': 0x14, none: 0x70 };
const EXTENSION_BYTES: Record<Content, number> = { speech: 0xe0, sid: 0xe0, 'half-sid': 0xe2, none: 0xe6 };
/** Enough to make a SID of any of the three invalid, and too few to make it speech. */
const DAMAGED_BITS = 6;

export function classicOf({ codec }: Pick<CallScript, 'codec'>): ClassicCodec | undefined {
  return codec && classicCodecOf(codec);
}

function withCodeWord(codec: ClassicCodec, frame: Uint8Array): Uint8Array {
  const [{ codeWordPositions, sidBit }] = codec.layouts;
  const sid = frame.slice();
  for (const position of codeWordPositions) setBit(sid, position, sidBit);
  return sid;
}

export function withDamagedCodeWord(codec: ClassicCodec, sid: Uint8Array): Uint8Array {
  const [{ codeWordPositions, order, codedBits }] = codec.layouts;
  const coded = codeWordPositions.filter((position) => order.indexOf(position) < codedBits);
  const damaged = sid.slice();
  for (const position of coded.slice(-DAMAGED_BITS)) setBit(damaged, position, 1 - bitAt(sid, position));
  return damaged;
}

/** Random bits: every frame differs, and none is worth hearing. */
export function randomClassicVoice(codec: ClassicCodec, seed: number): Voice {
  const random = seededRandom(seed);
  const speech = (): Uint8Array => {
    const frame = Uint8Array.from({ length: codec.frameBytes }, () => random() * 256);
    if (codec.signature !== null) frame[0] = (codec.signature << 4) | (frame[0] & 0x0f);
    return frame;
  };
  return { speech, noise: () => withCodeWord(codec, speech()) };
}

function isSent(frame: Frame | undefined): boolean {
  return frame !== undefined && (frame.kind !== 'none' || frame.keyed === 'filler');
}

/** The codec goes on through a pause, so the first and the last bursts of a transmission each hold half a SID. */
export function layClassicFrames(
  encoder: ChannelEncoder,
  codec: ClassicCodec,
  frames: readonly Frame[],
  firstPeriod: number,
  facchMessage: readonly number[],
): void {
  const unsentSid = randomClassicVoice(codec, firstPeriod).noise();
  frames.forEach(({ kind, bits, keyed }, index) => {
    const period = firstPeriod + index;
    if (kind === 'facch') encoder.facch(period, facchMessage);
    else if (kind === 'none') encoder.classic(period, codec, keyed === 'filler' ? null : unsentSid);
    else if (kind !== 'facch-rest') encoder.classic(period, codec, bits);
  });
  for (let index = 0; index <= frames.length; index++) {
    if (!isSent(frames[index]) && !isSent(frames[index - 1])) encoder.suppress(firstPeriod + index);
  }
}

export function classicPayload(
  codec: ClassicCodec,
  format: Call['classicFormat'],
  content: Content,
  bits: Uint8Array,
): Uint8Array {
  if (codec.signature === null) return format === 'bare' ? bits : Uint8Array.of(ENTRY_BYTES[content], ...bits);
  return format === 'extended' ? Uint8Array.of(EXTENSION_BYTES[content], ...bits) : bits;
}

export function contentOf({ kind }: Frame): Content {
  if (kind === 'sid-first' || kind === 'sid-update') return 'sid';
  return kind === 'speech' ? kind : 'none';
}

/** What a conformant gateway or BTS sends. In the extended formats a BTS sends a packet in every period. */
export function planClassicPackets(
  call: Call,
  codec: ClassicCodec,
  frames: readonly Frame[],
  uplink: boolean,
  delay: number,
): PlannedPacket[] {
  const isContinuous = uplink && call.classicFormat === 'extended';
  const halfSid = randomClassicVoice(codec, 0).noise();
  const packets: PlannedPacket[] = [];
  frames.forEach((frame, period) => {
    const isHalf = frame.kind === 'none' && (isSent(frames[period - 1]) || isSent(frames[period + 1]));
    const content = isHalf && isContinuous ? 'half-sid' : contentOf(frame);
    if (content === 'none' && !isContinuous) return;
    const bits = { speech: frame.bits, sid: frame.bits, 'half-sid': halfSid, none: new Uint8Array(0) }[content];
    packets.push({
      period,
      delay,
      sequence: packets.length,
      timestamp: period * codec.ticksPerFrame,
      marker: content === 'speech' && frames[period - 1]?.kind !== 'speech',
      cmr: 0,
      frames: [],
      payload: classicPayload(codec, call.classicFormat, content, bits),
    });
  });
  return packets;
}
