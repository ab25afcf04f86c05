import { CaptureWriter, FULL_SNAP_LENGTH, type PacketToWrite } from './capture-writer';
import { NANOSECONDS_PER_MICROSECOND, PcapMagic } from './containers/pcap-format';

const VERSION = { major: 2, minor: 4 };

/** Classic pcap: one link type, no comments. */
export class PcapWriter extends CaptureWriter {
  constructor(
    linkType: number,
    private readonly resolution: 'microseconds' | 'nanoseconds' = 'microseconds',
  ) {
    super();
    this.uint32(resolution === 'nanoseconds' ? PcapMagic.Nanoseconds : PcapMagic.Microseconds);
    this.uint16(VERSION.major);
    this.uint16(VERSION.minor);
    // Two reserved words.
    this.uint32(0);
    this.uint32(0);
    this.uint32(FULL_SNAP_LENGTH);
    this.uint32(linkType);
  }

  add({ timestamp, data, originalLength }: PacketToWrite): void {
    const unit = this.resolution === 'nanoseconds' ? 1 : NANOSECONDS_PER_MICROSECOND;
    this.uint32(timestamp.seconds);
    this.uint32(Math.floor(timestamp.nanoseconds / unit));
    this.uint32(data.length);
    this.uint32(originalLength ?? data.length);
    this.bytes(data);
  }
}
