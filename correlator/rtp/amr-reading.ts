import { fingerprintOf } from '../../dissectors/amr/fingerprint';
import { type CodecTraits, PayloadOption, traitsOf } from '../../dissectors/amr/modes';
import { AmrPayload, frameKindOf, PayloadFault } from '../../dissectors/amr/payload';
import type { AmrFormat, RtpPacket } from '../../dissectors/events';
import { FrameKind, NO_MODE } from '../../dissectors/frame';
import { suggestsOtherFormat } from './format-fit';
import type { FrameLog } from './frame-log';
import { packTraits, RowFlag } from './frame-rows';
import { logFrameless, type Reading } from './reading';

/** A fault beyond `PayloadFault`: the payload is whole, but in the packing that the stream does not use. */
const OTHER_PACKING = 15 as PayloadFault;
/** Another: the stream fits no packing, so a payload that parses does so by chance. */
export const NO_PACKING = 14 as PayloadFault;

/** The CMR and one entry of the table of contents. */
const HEADER_BYTES = 2;

const payload = new AmrPayload();

/** How the payloads of one stream are read. It remembers the last plain speech packet, as the next is mostly alike. */
export class AmrReading implements Reading {
  /** The bits before the frame; -1 until there has been such a packet. */
  header = -1;
  length = 0;
  frameType = 0;
  traits = 0;
  /** The padding in the last byte. */
  paddingMask = 0;
  /** CMR and one ToC entry. */
  readonly headerBits: number;

  readonly codec: CodecTraits;
  readonly octetAligned: boolean;
  readonly options: PayloadOption;

  constructor(
    readonly format: AmrFormat,
    readonly isUnproven: boolean,
  ) {
    this.codec = traitsOf(format.codec);
    this.octetAligned = format.packing === 'octet-aligned';
    this.options = format.options ?? PayloadOption.None;
    this.headerBits = this.octetAligned ? 16 : 10;
  }

  headerOf(bytes: Uint8Array, start: number): number {
    return ((bytes[start] << 8) | bytes[start + 1]) >> (16 - this.headerBits);
  }

  logIfRegular(log: FrameLog, packet: RtpPacket, sequence: number, flags: number): boolean {
    const { bytes, start, end } = packet;
    const isAlike =
      end - start === this.length &&
      packet.missingBytes === 0 &&
      this.headerOf(bytes, start) === this.header &&
      (bytes[end - 1] & this.paddingMask) === 0;
    if (!isAlike) return this.logUnlikeIfRegular(log, packet, sequence, flags);
    const fingerprint = fingerprintOf(this.codec, this.frameType, bytes, start * 8 + this.headerBits);
    log.add(packet, sequence, packet.timestamp | 0, this.traits | flags, fingerprint);
    return true;
  }

  logAny(log: FrameLog, packet: RtpPacket, sequence: number, flags: number): void {
    const { bytes, start, end, missingBytes } = packet;
    if (missingBytes > 0) return logCut(log, packet, sequence, flags, this);

    const fault = payload.parse(bytes, start, end, this.codec, this.octetAligned, this.options);
    if (this.isUnproven) return logMalformed(log, packet, sequence, flags, this, NO_PACKING);
    if (fault > PayloadFault.NonZeroPadding) return logMalformed(log, packet, sequence, flags, this, fault);
    logFrames(log, packet, sequence, flags, this, fault === PayloadFault.ReservedCmr ? PayloadFault.None : fault);
  }

  isDoubtedBy(packet: RtpPacket): boolean {
    return suggestsOtherFormat(packet, this.format);
  }

  private logUnlikeIfRegular(log: FrameLog, packet: RtpPacket, sequence: number, flags: number): boolean {
    const { bytes, start, end, missingBytes } = packet;
    if (missingBytes > 0 || start === end) return false;
    const fault = payload.parse(bytes, start, end, this.codec, this.octetAligned, this.options);
    if (fault > PayloadFault.ReservedCmr || !payload.good[0]) return false;
    logFrames(log, packet, sequence, flags, this, PayloadFault.None);
    return true;
  }
}

/** For the payload that has just been parsed. */
function logFrames(
  log: FrameLog,
  packet: RtpPacket,
  sequence: number,
  flags: number,
  reading: AmrReading,
  fault: PayloadFault,
): void {
  const { codec, options } = reading;
  if (fault === PayloadFault.None && options === PayloadOption.None) rememberIfPlain(reading, packet);
  payload.locateFrames(packet.bytes, packet.start, codec, options);
  const bytes = payload.frameBytes;
  for (let frame = 0; frame < payload.frameCount; frame++) {
    const frameType = payload.frameTypes[frame];
    const bitOffset = payload.frameBase + payload.bitOffsets[frame];
    const kind = frameKindOf(codec, frameType, payload.good[frame] === 1, bytes, bitOffset);
    const mode = frameType < codec.sidFrameType ? frameType : NO_MODE;
    const traits =
      frame === 0
        ? packTraits(kind, mode, payload.cmr, fault) | flags
        : packTraits(kind, mode, payload.cmr, PayloadFault.None) | RowFlag.Bundled;
    const timestamp = (packet.timestamp + frame * payload.frameDistance * codec.ticksPerFrame) | 0;
    log.add(packet, sequence, timestamp, traits, fingerprintOf(codec, frameType, bytes, bitOffset));
  }
}

function rememberIfPlain(reading: AmrReading, { bytes, start, end }: RtpPacket): void {
  const frameType = payload.frameTypes[0];
  if (payload.frameCount > 1 || frameType >= reading.codec.sidFrameType || !payload.good[0]) return;
  reading.header = reading.headerOf(bytes, start);
  reading.length = end - start;
  reading.frameType = frameType;
  reading.traits = packTraits(FrameKind.Speech, frameType, payload.cmr, PayloadFault.None);
  reading.paddingMask = (1 << (-(reading.headerBits + reading.codec.frameBits[frameType]) & 7)) - 1;
}

/** The snap length took the frame's bits, but its table of contents may still show a single speech frame. */
function logCut(log: FrameLog, packet: RtpPacket, sequence: number, flags: number, reading: AmrReading): void {
  const { bytes, start, end, missingBytes } = packet;
  const fault = payload.parse(bytes, start, end + missingBytes, reading.codec, reading.octetAligned, reading.options);
  const isReadable = end - start >= HEADER_BYTES && fault <= PayloadFault.NonZeroPadding && payload.frameCount === 1;
  if (!isReadable || payload.frameTypes[0] >= reading.codec.sidFrameType) {
    return logFrameless(log, packet, sequence, flags, FrameKind.Unknown);
  }
  const kind = payload.good[0] ? FrameKind.Speech : FrameKind.SpeechBad;
  const traits = packTraits(kind, payload.frameTypes[0], payload.cmr, PayloadFault.None) | flags;
  log.add(packet, sequence, packet.timestamp | 0, traits, 0);
}

function logMalformed(
  log: FrameLog,
  packet: RtpPacket,
  sequence: number,
  flags: number,
  reading: AmrReading,
  fault: PayloadFault,
): void {
  const { bytes, start, end } = packet;
  const lengths = ((end - start) << 16) | payload.expectedLength;
  const { cmr } = payload;
  const frameType = payload.frameTypes[Math.max(0, payload.frameCount - 1)];
  const fitsOtherPacking = payload.parse(bytes, start, end, reading.codec, !reading.octetAligned) === PayloadFault.None;
  const cause = fitsOtherPacking && !reading.isUnproven ? OTHER_PACKING : fault;
  const traits = packTraits(FrameKind.Unknown, frameType, cmr, cause) | flags;
  log.add(packet, sequence, packet.timestamp | 0, traits, lengths);
}
