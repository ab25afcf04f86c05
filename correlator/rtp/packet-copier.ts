import type { RtpPacket } from '../../dissectors/events';
import { RtpHeader } from '../../dissectors/protocols/rtp/header';

/** Holds the first packets of some dozen streams. A buffer for each would cost more than all else that a stream's start does. */
const SHARED_BYTES = 8192;
/** Parsers read whole words. One read past an array's end would slow them for every later packet. */
const READ_AHEAD_BYTES = 8;

/** Makes RTP packets that outlive the call that reported them. */
export class PacketCopier {
  private bytes = new Uint8Array(0);
  private used = 0;

  copy(packet: RtpPacket): RtpPacket {
    const length = packet.end - packet.start;
    if (this.used + length + READ_AHEAD_BYTES > this.bytes.length) {
      this.bytes = new Uint8Array(Math.max(SHARED_BYTES, length + READ_AHEAD_BYTES));
      this.used = 0;
    }
    const copy = new RtpHeader();
    copy.packet = packet.packet;
    copy.time = packet.time;
    copy.file = packet.file;
    copy.flow = packet.flow;
    copy.ssrc = packet.ssrc;
    copy.sequence = packet.sequence;
    copy.timestamp = packet.timestamp;
    copy.marker = packet.marker;
    copy.payloadType = packet.payloadType;
    copy.missingBytes = packet.missingBytes;
    copy.bytes = this.bytes;
    copy.start = this.used;
    copy.end = this.used + length;
    this.bytes.set(packet.bytes.subarray(packet.start, packet.end), copy.start);
    // What a parser reads ahead is then zero.
    this.used = copy.end + READ_AHEAD_BYTES;
    return copy;
  }
}
