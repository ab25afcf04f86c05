import { PcapHeader, PcapMagic, PcapRecord } from '../capture/containers/pcap-format';
import { Block, BlockType, BYTE_ORDER_MAGIC, SectionBlock } from '../capture/containers/pcapng-format';
import { LIMITS } from '../capture/limits';

const PCAP_MAGICS = [PcapMagic.Microseconds, PcapMagic.Nanoseconds, PcapMagic.Modified];
const NOTHING = new Uint8Array(0);

/**
 * Holds back the record that a capture's writer has only half written, so that the stream can stop, or go on in
 * another file, at any moment. What is neither pcap nor pcapng, or is corrupt, passes as it is: the reader says why.
 */
export class WholeRecords {
  /** The start of a record whose end has not come. */
  unfinished: Uint8Array = NOTHING;
  /** Null until the first bytes tell. */
  format: 'pcap' | 'pcapng' | 'other' | null = null;
  private joint = NOTHING;
  private littleEndian = true;
  private recordHeaderSize: number = PcapRecord.Size;

  /** The records that `chunk` completes, valid as long as it is and until the next call. */
  push(chunk: Uint8Array): Uint8Array {
    const bytes = this.unfinished.length === 0 ? chunk : this.joined(chunk);
    const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    let end = this.format === null ? this.readFormat(view) : 0;
    while (this.format === 'pcap' || this.format === 'pcapng') {
      const length = this.format === 'pcap' ? this.recordLength(view, end) : this.blockLength(view, end);
      if (length === null) break;
      if (length < Block.SmallestSize || length > LIMITS.blockBytes) this.format = 'other';
      else if (end + length > bytes.length) break;
      else end += length;
    }
    if (this.format === 'other') end = bytes.length;
    this.unfinished = new Uint8Array(bytes.subarray(end));
    return bytes.subarray(0, end);
  }

  private joined(chunk: Uint8Array): Uint8Array {
    const length = this.unfinished.length + chunk.length;
    if (this.joint.length < length) this.joint = new Uint8Array(2 * length);
    this.joint.set(this.unfinished);
    this.joint.set(chunk, this.unfinished.length);
    return this.joint.subarray(0, length);
  }

  /** Returns where the first record starts. */
  private readFormat(view: DataView): number {
    if (view.byteLength < PcapHeader.Size) return 0;
    this.littleEndian = PCAP_MAGICS.includes(view.getUint32(0, true));
    const magic = view.getUint32(0, this.littleEndian);
    if (!PCAP_MAGICS.includes(magic)) {
      this.format = magic === BlockType.Section ? 'pcapng' : 'other';
      return 0;
    }
    this.format = 'pcap';
    if (magic === PcapMagic.Modified) this.recordHeaderSize = PcapRecord.ModifiedSize;
    return PcapHeader.Size;
  }

  private recordLength(view: DataView, start: number): number | null {
    if (start + this.recordHeaderSize > view.byteLength) return null;
    return this.recordHeaderSize + view.getUint32(start + PcapRecord.CapturedLength, this.littleEndian);
  }

  private blockLength(view: DataView, start: number): number | null {
    if (start + Block.SmallestSize > view.byteLength) return null;
    if (view.getUint32(start) === BlockType.Section) {
      this.littleEndian = view.getUint32(start + SectionBlock.ByteOrder, true) === BYTE_ORDER_MAGIC;
    }
    return view.getUint32(start + Block.Length, this.littleEndian);
  }
}
