import { PayloadFault } from '../../dissectors/amr/payload';
import type { PayloadFormat, RtpPacket } from '../../dissectors/events';
import { FrameKind, NO_MODE } from '../../dissectors/frame';
import type { FrameLog } from './frame-log';
import { packTraits, RowFlag } from './frame-rows';

/** In the place of a mode request. */
export const NO_REQUEST = NO_MODE;
/** The one byte that osmo-mgw sends to keep a NAT open. */
const MGW_KEEP_ALIVE = 0x23;

/** How the payloads of one payload type become rows of a log. Each family of codecs has its own. */
export interface Reading {
  readonly format: PayloadFormat;
  /** The latest payloads did not bear the format out. */
  readonly isUnproven: boolean;
  /** Logs a packet unless it is irregular: cut, damaged, or not wholly in the format. */
  logIfRegular(log: FrameLog, packet: RtpPacket, sequence: number, flags: number): boolean;
  /** Logs any packet that has a payload. */
  logAny(log: FrameLog, packet: RtpPacket, sequence: number, flags: number): void;
  /** The packet is not in the format, or is better in another. */
  isDoubtedBy(packet: RtpPacket): boolean;
}

/** Logs any packet. Without a `reading` it is DTMF, or of a codec that is not judged. */
export function logPacket(
  log: FrameLog,
  packet: RtpPacket,
  sequence: number,
  flags: number,
  reading: Reading | null,
): void {
  const { bytes, start, end, missingBytes } = packet;
  const length = end - start + missingBytes;
  if (reading === null) return logFrameless(log, packet, sequence, flags | RowFlag.Foreign, FrameKind.Unknown);
  if (length === 0 || (length === 1 && bytes[start] === MGW_KEEP_ALIVE)) {
    return logFrameless(log, packet, sequence, flags, FrameKind.Idle);
  }
  reading.logAny(log, packet, sequence, flags);
}

export function logFrameless(log: FrameLog, packet: RtpPacket, sequence: number, flags: number, kind: FrameKind): void {
  const traits = packTraits(kind, NO_MODE, NO_REQUEST, PayloadFault.None) | flags;
  log.add(packet, sequence, packet.timestamp | 0, traits, 0);
}
