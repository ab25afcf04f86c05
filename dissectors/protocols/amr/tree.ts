// The RFC 4867 payload, down to the bits of a SID (TS 26.101 §4.2.3, TS 26.201 §4.2.3).
import { readBits } from '../../bytes';
import { FrameKind, KIND_LABELS } from '../../frame';
import { plural } from '../../number-text';
import { bits, field, group, octets, protocol, text, uint } from '../../tree/field';
import type { PayloadDescriber, ProtocolTree } from '../../tree/visit';
import type { TreeWriter } from '../../tree/writer';
import {
  type CodecTraits,
  FRAME_TYPE_NO_DATA,
  NARROWBAND,
  PayloadOption,
  SID_NOISE_BITS,
  traitsOf,
  WIDEBAND,
} from '../../amr/modes';
import { AmrPayload, frameKindOf, PayloadFault } from '../../amr/payload';
import { AMR } from './protocol';

function modeNames({ modeNames: rates }: CodecTraits): Record<number, string> {
  return Object.fromEntries(rates.map((rate, mode) => [mode, `${rate} kbit/s`]));
}

export function frameTypeNames(codec: CodecTraits): Record<number, string> {
  const lost: Record<number, string> = codec === WIDEBAND ? { 14: 'SPEECH_LOST' } : {};
  return { ...modeNames(codec), [codec.sidFrameType]: 'SID', ...lost, [FRAME_TYPE_NO_DATA]: 'NO_DATA' };
}

export function requestNames(codec: CodecTraits): Record<number, string> {
  return { ...modeNames(codec), [FRAME_TYPE_NO_DATA]: 'no request' };
}

const CMR_HELP = 'The mode that the sender asks to receive.';

export const AMR_FIELDS = {
  amr: protocol('amr', 'Adaptive Multi-Rate', 'AMR or AMR-WB, as RFC 4867 packs it.'),
  packing: text('amr.packing', 'Packing', 'octet-aligned or bandwidth-efficient, as found for the stream.'),
  request: bits('amr.nb.cmr', 'CMR', 0xf0, { valueNames: requestNames(NARROWBAND), help: CMR_HELP }),
  widebandRequest: bits('amr.wb.cmr', 'CMR', 0xf0, { valueNames: requestNames(WIDEBAND), help: CMR_HELP }),
  reserved: bits('amr.reserved', 'Reserved', 0x0f),
  interleavingLength: bits('amr.ill', 'ILL', 0xf0, { help: 'With interleaving: the packets of a group, less one.' }),
  interleavingIndex: bits('amr.ilp', 'ILP', 0x0f, { help: "With interleaving: this packet's place in its group." }),
  crcs: octets('amr.crc', 'Frame CRCs', { help: 'One byte for each frame that has bits. They are not checked.' }),
  extension: octets('amr.extension', 'TW-TS-006 extension'),
  follows: field('boolean', 'amr.toc.f', 'F, another frame follows', 0),
  frameType: uint('amr.nb.toc.ft', 'Frame type', 0, { valueNames: frameTypeNames(NARROWBAND) }),
  widebandFrameType: uint('amr.wb.toc.ft', 'Frame type', 0, { valueNames: frameTypeNames(WIDEBAND) }),
  good: field('boolean', 'amr.toc.q', 'Q', 0, { valueNames: ['damaged', 'good'], help: 'The frame quality bit.' }),
  frame: group('amr.frame', 'Frame'),
  speech: octets('amr.speech', 'Speech bits', { help: 'In payload order, padded to whole bytes.' }),
  noise: octets('amr.sid.noise', 'Comfort noise bits', { help: 'The 35 bits, padded to 5 bytes.' }),
  sidType: uint('amr.sid.sti', 'STI', 0, { valueNames: ['SID_FIRST', 'SID_UPDATE'], help: 'The SID type indicator.' }),
  sidMode: uint('amr.nb.sid.mode', 'Mode indication', 0, {
    valueNames: modeNames(NARROWBAND),
    help: 'Sent with its least significant bit first.',
  }),
  widebandSidMode: uint('amr.wb.sid.mode', 'Mode indication', 0, { valueNames: modeNames(WIDEBAND) }),
};

const F = AMR_FIELDS;
const SPEECH_FIELDS = { speech: F.speech };
const CMR_BITS = 4;
const FRAME_TYPE_BITS = 4;
const TOC_BITS = 6;
const payload = new AmrPayload();

/** Bits from any position, moved to the start of whole bytes. */
function alignedBits(bytes: Uint8Array, position: number, count: number): Uint8Array {
  return Uint8Array.from({ length: (count + 7) >> 3 }, (_, index) => {
    const width = Math.min(8, count - 8 * index);
    return readBits(bytes, position + 8 * index, width) << (8 - width);
  });
}

function firstByte(position: number): number {
  return Math.floor(position / 8);
}

function endByte(position: number): number {
  return Math.ceil(position / 8);
}

function describeSid(tree: TreeWriter, codec: CodecTraits, position: number): void {
  const { bytes } = tree;
  const stiAt = position + SID_NOISE_BITS;
  tree.value(F.noise, alignedBits(bytes, position, SID_NOISE_BITS), firstByte(position), endByte(stiAt));
  tree.readBits(F.sidType, stiAt, 1);
  if (codec === WIDEBAND) return void tree.readBits(F.widebandSidMode, stiAt + 1, 4);
  const mode = [0, 1, 2].reduce((sum, bit) => sum | (readBits(bytes, stiAt + 1 + bit, 1) << bit), 0);
  tree.readBits(F.sidMode, stiAt + 1, 3, mode);
}

/** Such as "speech 12.2" or "SID_UPDATE". */
export function frameText(
  codec: CodecTraits,
  frameType: number,
  good: boolean,
  bytes: Uint8Array,
  position: number,
): string {
  const kind = frameKindOf(codec, frameType, good, bytes, position);
  const rate = codec.modeNames.at(frameType);
  if (rate === undefined) return KIND_LABELS[kind];
  return kind === FrameKind.Speech ? `speech ${rate}` : `speech ${rate}, Q=0`;
}

/** One frame, whose bits start at `position`. */
export function describeAmrFrame(
  tree: TreeWriter,
  codec: CodecTraits,
  frameType: number,
  good: boolean,
  position: number,
): void {
  const count = codec.frameBits[frameType];
  if (count <= 0 || !tree.wants(AMR_FIELDS)) return;
  const start = firstByte(position);
  const end = endByte(position + count);
  tree.open(F.frame, start, end);
  tree.caption(() => frameText(codec, frameType, good, tree.bytes, position));
  if (frameType === codec.sidFrameType) describeSid(tree, codec, position);
  else if (tree.wants(SPEECH_FIELDS)) tree.value(F.speech, alignedBits(tree.bytes, position, count), start, end);
  tree.close();
}

function describeEntry(tree: TreeWriter, codec: CodecTraits, position: number): void {
  tree.open('Table of contents entry', firstByte(position), endByte(position + TOC_BITS));
  tree.readBits(F.follows, position, 1);
  const frameType = tree.readBits(
    codec === WIDEBAND ? F.widebandFrameType : F.frameType,
    position + 1,
    FRAME_TYPE_BITS,
  );
  tree.readBits(F.good, position + 1 + FRAME_TYPE_BITS, 1);
  tree.caption(() => frameTypeNames(codec)[frameType] ?? 'reserved');
  tree.close();
}

function describeFault(tree: TreeWriter, fault: PayloadFault, start: number, end: number): void {
  const { expectedLength } = payload;
  if (fault === PayloadFault.ReservedFrameType) tree.malformed('A frame type is reserved', start, end);
  else if (fault === PayloadFault.NonZeroPadding) tree.malformed('Padding bits are not zero', start, end);
  else if (fault === PayloadFault.Length && expectedLength === 0) tree.endsEarly('The table of contents has no end');
  else if (fault === PayloadFault.Length) {
    const cause = `The payload has ${plural(end - start, 'byte')}; its table of contents calls for ${expectedLength}`;
    if (expectedLength > end - start) tree.endsEarly(cause);
    else tree.malformed(cause, start + expectedLength, end);
  }
}

interface ListedFrame {
  readonly frameType: number;
  readonly good: boolean;
  readonly position: number;
}

/** A loop, as `Array.from` is slow and a filter comes here for every packet. */
function framesOfPayload(): ListedFrame[] {
  const frames = [];
  for (let index = 0; index < payload.frameCount; index++) {
    const position = payload.frameBase + payload.bitOffsets[index];
    frames.push({ frameType: payload.frameTypes[index], good: payload.good[index] === 1, position });
  }
  return frames;
}

/** Returns the bit position of the table of contents. */
function describeHeader(
  tree: TreeWriter,
  codec: CodecTraits,
  octetAligned: boolean,
  options: PayloadOption,
  start: number,
  end: number,
): number {
  tree.derived(F.packing, octetAligned ? 'octet-aligned' : 'bandwidth-efficient');
  tree.read(codec === WIDEBAND ? F.widebandRequest : F.request, start);
  if (!octetAligned) return 8 * start + CMR_BITS;
  tree.read(F.reserved, start);
  if (!(options & PayloadOption.Interleaving) || start + 1 === end) return 8 * (start + 1);
  tree.read(F.interleavingLength, start + 1);
  tree.read(F.interleavingIndex, start + 1);
  return 8 * (start + 2);
}

/** Frames that were robustly sorted are shown from `bytes`, in which they are whole again. */
function describeFrames(
  tree: TreeWriter,
  codec: CodecTraits,
  frames: readonly ListedFrame[],
  bytes: Uint8Array,
  packet: number,
): void {
  const leave = bytes === tree.bytes ? null : tree.enter('Unsorted AMR frames', { bytes, packets: [packet] });
  for (const { frameType, good, position } of frames) describeAmrFrame(tree, codec, frameType, good, position);
  leave?.();
}

/** Returns a function that gives the frames in words. */
export function describeAmr(
  tree: TreeWriter,
  codec: CodecTraits,
  octetAligned: boolean,
  start: number,
  end: number,
  { options = PayloadOption.None, packet = 0 } = {},
): () => string {
  if (start === end) return () => 'empty payload';
  if (!tree.wants(AMR_FIELDS)) return () => '';
  const fault = payload.parse(tree.bytes, start, end, codec, octetAligned, options);
  const hasFrames = payload.expectedLength > 0 && payload.expectedLength <= end - start;
  payload.locateFrames(tree.bytes, start, codec, hasFrames ? options : PayloadOption.None);
  const bytes = payload.frameBytes === tree.bytes ? tree.bytes : payload.frameBytes.slice(0, payload.expectedLength);
  const frames = framesOfPayload();
  const words = (): string =>
    hasFrames
      ? frames.map(({ frameType, good, position }) => frameText(codec, frameType, good, bytes, position)).join(' + ')
      : 'no readable frame';

  tree.open(F.amr, start, end);
  tree.caption(() => `${codec.name} ${words()}`);
  const firstEntry = describeHeader(tree, codec, octetAligned, options, start, end);
  const entryBits = octetAligned ? 8 : TOC_BITS;
  frames.forEach((_, index) => describeEntry(tree, codec, firstEntry + index * entryBits));
  if (hasFrames) {
    const framesStart = start + firstByte(payload.bitOffsets[0]);
    if (options & PayloadOption.Crc) tree.range(F.crcs, firstByte(firstEntry) + frames.length, framesStart);
    describeFrames(tree, codec, frames, bytes, packet);
    if (options & PayloadOption.Extended && frames.length === 1) {
      tree.range(
        F.extension,
        framesStart + endByte(codec.frameBits[frames[0].frameType]),
        start + payload.expectedLength,
      );
    }
  }
  describeFault(tree, fault, start, end);
  tree.close();
  return words;
}

const describeInRtp: PayloadDescriber = ({ tree, packet }, start, end, format) => {
  if (format.packing === null) return null;
  const details = { options: format.options, packet: packet.number };
  return describeAmr(tree, traitsOf(format.codec), format.packing === 'octet-aligned', start, end, details);
};

export const TREES: readonly ProtocolTree[] = [
  { protocol: AMR, fields: F, rtpPayload: { codecs: [NARROWBAND.name, WIDEBAND.name], describe: describeInRtp } },
];
