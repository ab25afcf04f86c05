import type { Endpoint } from '../../dissectors/events';

const UDP = 17;
const TCP = 6;
const ETHERNET_HEADER = Buffer.from('0200000000010200000000020800', 'hex');

export function addressBytes(address: string): number[] {
  return address.split('.').map(Number);
}

function checksumOf(bytes: Buffer): number {
  let sum = 0;
  for (let index = 0; index < bytes.length; index += 2) sum += (bytes[index] << 8) | (bytes[index + 1] ?? 0);
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >>> 16);
  return ~sum & 0xffff;
}

function ipFrame(source: Endpoint, destination: Endpoint, protocol: number, segment: Buffer): Uint8Array {
  const addresses = [...addressBytes(source.address), ...addressBytes(destination.address)];
  const header = Buffer.from([0x45, 0, 0, 0, 0, 0, 0x40, 0, 64, protocol, 0, 0, ...addresses]);
  header.writeUInt16BE(header.length + segment.length, 2);
  header.writeUInt16BE(checksumOf(header), 10);
  segment.writeUInt16BE(source.port, 0);
  segment.writeUInt16BE(destination.port, 2);
  if (protocol === TCP) {
    const pseudoHeader = Buffer.from([...addresses, 0, protocol, segment.length >> 8, segment.length & 0xff]);
    segment.writeUInt16BE(checksumOf(Buffer.concat([pseudoHeader, segment])), 16);
  }
  return Buffer.concat([ETHERNET_HEADER, header, segment]);
}

/** An Ethernet frame. The UDP checksum is optional over IPv4, and left out. */
export function udpFrame(source: Endpoint, destination: Endpoint, payload: Uint8Array): Uint8Array {
  const segment = Buffer.concat([Buffer.alloc(8), payload]);
  segment.writeUInt16BE(segment.length, 4);
  return ipFrame(source, destination, UDP, segment);
}

/** An established connection. Its frames must be made in the order in which they are captured. */
export class TcpConnection {
  private readonly sent = [1, 1];

  constructor(private readonly ends: readonly [Endpoint, Endpoint]) {}

  frameFrom(end: 0 | 1, payload: Uint8Array): Uint8Array {
    const segment = Buffer.concat([Buffer.alloc(20), payload]);
    segment.writeUInt32BE(this.sent[end], 4);
    segment.writeUInt32BE(this.sent[1 - end], 8);
    // Five words of header; PSH and ACK; the window.
    segment.set([0x50, 0x18, 0xff, 0xff], 12);
    this.sent[end] += payload.length;
    return ipFrame(this.ends[end], this.ends[1 - end], TCP, segment);
  }
}
