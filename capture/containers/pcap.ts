import type { ByteWindow } from '../byte-window';
import { formatBytes, LIMITS } from '../limits';
import { Container } from './container';
import { NANOSECONDS_PER_MICROSECOND, PcapHeader, PcapMagic, PcapRecord } from './pcap-format';

const MAGICS = [PcapMagic.Microseconds, PcapMagic.Nanoseconds, PcapMagic.Modified];
/** The upper bits of the field describe the frame check sequence. */
const LINK_TYPE_MASK = 0xffff;

export function isPcap(head: DataView): boolean {
  return MAGICS.includes(head.getUint32(0, true)) || MAGICS.includes(head.getUint32(0, false));
}

export class PcapContainer extends Container {
  readonly format = 'pcap';
  private readonly littleEndian: boolean;
  private readonly nanosecondsPerUnit: number;
  private readonly headerSize: number;

  /** The window must show the whole file header. */
  constructor(window: ByteWindow) {
    super(window);
    const { view, position } = window;
    this.littleEndian = MAGICS.includes(view.getUint32(position, true));
    const magic = view.getUint32(position, this.littleEndian);
    this.nanosecondsPerUnit = magic === PcapMagic.Nanoseconds ? 1 : NANOSECONDS_PER_MICROSECOND;
    this.headerSize = magic === PcapMagic.Modified ? PcapRecord.ModifiedSize : PcapRecord.Size;
    this.record.snapLength = view.getUint32(position + PcapHeader.SnapLength, this.littleEndian);
    this.record.linkType = view.getUint32(position + PcapHeader.LinkType, this.littleEndian) & LINK_TYPE_MASK;
    window.position += PcapHeader.Size;
  }

  next(): boolean {
    const { window, record, littleEndian, headerSize } = this;
    const { view, position } = window;
    const start = position + headerSize;
    if (start > window.end) return this.need(headerSize);

    const seconds = view.getUint32(position + PcapRecord.Seconds, littleEndian);
    const captured = view.getUint32(position + PcapRecord.CapturedLength, littleEndian);
    const original = view.getUint32(position + PcapRecord.OriginalLength, littleEndian);
    if (captured === 0 || captured > LIMITS.packetBytes || original > LIMITS.blockBytes) {
      this.checkOddRecord(seconds, captured, original);
    }
    if (start + captured > window.end) return this.need(headerSize + captured);

    record.seconds = seconds;
    record.nanoseconds = view.getUint32(position + PcapRecord.Fraction, littleEndian) * this.nanosecondsPerUnit;
    this.placeRecord(start, captured);
    window.position = start + captured;
    record.originalLength = original > captured ? original : captured;
    return true;
  }

  private checkOddRecord(seconds: number, captured: number, original: number): void {
    const claimed = Math.max(captured, original);
    if (claimed > LIMITS.packetBytes) {
      throw this.corrupt(`a packet claims ${claimed} bytes, and the limit is ${formatBytes(LIMITS.packetBytes)}`);
    }
    // A power cut leaves zeros where the file system had made room.
    if (claimed === 0 && seconds === 0) throw this.corrupt('there are zeros in place of a packet');
  }
}
