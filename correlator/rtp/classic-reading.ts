import { PayloadFault } from '../../dissectors/amr/payload';
import { type ClassicCodec, ONLY_MODE } from '../../dissectors/classic/codecs';
import { ClassicPayload } from '../../dissectors/classic/payload';
import type { PayloadFormat, RtpPacket } from '../../dissectors/events';
import { FrameKind, NO_MODE } from '../../dissectors/frame';
import { showsFormat } from './format-probe';
import type { FrameLog } from './frame-log';
import { packTraits, RowFlag } from './frame-rows';
import { logFrameless, NO_REQUEST, type Reading } from './reading';

/** A fault beyond `PayloadFault`: the payload is in none of its codec's formats. */
export const NO_FORMAT = 13 as PayloadFault;

const payload = new ClassicPayload();

/** FR, EFR or HR. Each payload tells its own format, so a stream may mix them. */
export class ClassicReading implements Reading {
  readonly isUnproven = false;

  constructor(
    readonly format: PayloadFormat,
    private readonly codec: ClassicCodec,
  ) {}

  logIfRegular(log: FrameLog, packet: RtpPacket, sequence: number, flags: number): boolean {
    const { codec } = this;
    const { bytes, start, end } = packet;
    if (packet.missingBytes > 0 || !payload.parse(codec, bytes, start, end)) return false;
    for (let frame = 0; frame < payload.frameCount; frame++) {
      const kind: FrameKind = payload.kinds[frame];
      const traits = packTraits(kind, kind === FrameKind.Speech ? ONLY_MODE : NO_MODE, NO_REQUEST, PayloadFault.None);
      const timestamp = (packet.timestamp + frame * codec.ticksPerFrame) | 0;
      const fingerprint = payload.fingerprintOf(codec, bytes, frame);
      log.add(packet, sequence, timestamp, traits | (frame === 0 ? flags : RowFlag.Bundled), fingerprint);
    }
    return true;
  }

  logAny(log: FrameLog, packet: RtpPacket, sequence: number, flags: number): void {
    if (this.logIfRegular(log, packet, sequence, flags)) return;
    // Only the whole frame tells speech from a SID.
    if (packet.missingBytes > 0) return logFrameless(log, packet, sequence, flags, FrameKind.Unknown);
    const traits = packTraits(FrameKind.Unknown, NO_MODE, NO_REQUEST, NO_FORMAT) | flags;
    log.add(packet, sequence, packet.timestamp | 0, traits, (packet.end - packet.start) << 16);
  }

  isDoubtedBy(packet: RtpPacket): boolean {
    const { bytes, start, end, missingBytes } = packet;
    return missingBytes === 0 && showsFormat(packet) && !payload.parse(this.codec, bytes, start, end);
  }
}
