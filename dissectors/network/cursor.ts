import type { Packet } from '../../capture/types';
import { Protocol } from '../protocol';

const NO_BYTES: Uint8Array = new Uint8Array(0);
const NO_VIEW: DataView = new DataView(NO_BYTES.buffer);

export const HEADER_CUT = 'The packet ends inside this header';

/** Names the protocol that a header announces; `Protocol.None` if no protocol claims it. */
export interface NextProtocols {
  ofEtherType(type: number): Protocol;
  ofIpNumber(number: number): Protocol;
  /** The tunnel that the UDP payload at the cursor starts with. */
  tunnelAt(cursor: Cursor): Protocol;
}

/** A position in a packet, and what the headers before it have said. One object serves many packets. */
export class Cursor {
  /** What is still to read is `bytes[offset..end)`. */
  bytes = NO_BYTES;
  /** The same bytes, for reading a field in one step. */
  view = NO_VIEW;
  offset = 0;
  end = 0;
  /** Bytes after `end` that the innermost length field promises but the capture lacks. */
  missing = 0;
  /** Why the last header could not be read. */
  fault: string | null = null;
  /** The rest is a packet quoted in an ICMP error. */
  quoted = false;

  /** Hashes of the protocols passed, and of the addresses and ports of all IP headers but the innermost. */
  stack = 0;
  tunnel = 0;

  /** The innermost source address starts at `addressBytes[addressAt]`; the destination follows it. */
  addressBytes = NO_BYTES;
  addressAt = 0;
  addressLength = 0;
  /** Each in one word: an IPv4 address as it is, and a hash of an IPv6 address. */
  sourceWord = 0;
  destinationWord = 0;

  /** Set where the rest is one fragment of an IP datagram. */
  isFragment = false;
  fragmentId = 0;
  fragmentOffset = 0;
  moreFragments = false;
  /** The IP protocol number of what follows the IP headers. */
  ipProtocol = 0;

  /** Where the innermost UDP or TCP header starts. */
  transportAt = 0;
  sourcePort = 0;
  destinationPort = 0;
  /** Of the last GRE header, which tells the ERSPAN types apart. */
  greFlags = 0;
  greType = 0;

  constructor(readonly next: NextProtocols) {}

  reset(packet: Packet): void {
    if (packet.bytes !== this.bytes) this.show(packet.bytes);
    this.offset = packet.start;
    this.end = packet.end;
    this.missing = 0;
    this.fault = null;
    this.quoted = false;
    this.stack = 0;
    this.tunnel = 0;
    this.addressLength = 0;
    this.isFragment = false;
  }

  show(bytes: Uint8Array): void {
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  }

  /** Whether a header of this size is there; if not, that is the fault. */
  has(length: number): boolean {
    if (this.offset + length <= this.end) return true;
    this.fault = HEADER_CUT;
    return false;
  }

  /** Steps over a header of this size, if it is there. */
  skip(length: number): boolean {
    if (!this.has(length)) return false;
    this.offset += length;
    return true;
  }

  fail(fault: string): Protocol {
    this.fault = fault;
    return Protocol.None;
  }

  /** Applies a length field: drops a trailer, or notes what is missing. */
  endAt(end: number): void {
    if (end <= this.end) {
      this.end = end;
      this.missing = 0;
    } else {
      this.missing = end - this.end;
    }
  }

  usesPort(port: number): boolean {
    return this.sourcePort === port || this.destinationPort === port;
  }

  usesAnyPort(ports: ReadonlySet<number>): boolean {
    return ports.has(this.sourcePort) || ports.has(this.destinationPort);
  }
}
