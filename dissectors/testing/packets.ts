// Builds packets from the inside out.
import type { Packet } from '../../capture/types';

/** Numbers are bytes; strings are hex, with any spaces. */
export type Part = number | string | Uint8Array | Part[];

export function join(...parts: Part[]): Uint8Array {
  const pieces = parts.map((part) => {
    if (typeof part === 'number') return Uint8Array.of(part);
    if (typeof part === 'string') return Buffer.from(part.replaceAll(' ', ''), 'hex');
    return Array.isArray(part) ? join(...part) : part;
  });
  return new Uint8Array(Buffer.concat(pieces));
}

export const ascii = (text: string) => new Uint8Array(Buffer.from(text, 'latin1'));
export const word = (value: number) => [(value >> 8) & 0xff, value & 0xff];
export const long = (value: number) => [...word(value >>> 16), ...word(value)];
export const filled = (length: number, value: number) => new Uint8Array(length).fill(value);

export const ethernet = (type: number, payload: Part) => join('020000000002 020000000001', word(type), payload);

export function ipv4(source: string, destination: string, protocol: number, payload: Part, id = 0, fragment = 0) {
  const body = join(payload);
  const addresses = [source, destination].map((address) => address.split('.').map(Number));
  return join('4500', word(20 + body.length), word(id), word(fragment), 64, protocol, '0000', addresses, body);
}

/** The addresses are 2001:db8:: and one byte. */
export function ipv6(source: number, destination: number, next: number, payload: Part) {
  const body = join(payload);
  const addresses = [source, destination].map((last) => join('20010db8', filled(11, 0), last));
  return join('60000000', word(body.length), next, 64, addresses, body);
}

export function udp(sourcePort: number, destinationPort: number, payload: Part) {
  const body = join(payload);
  return join(word(sourcePort), word(destinationPort), word(8 + body.length), '0000', body);
}

function split(endpoint: string): [string, number] {
  const [address, port] = endpoint.split(':');
  return [address, Number(port)];
}

/** A whole frame between two `address:port`. */
export function datagram(from: string, to: string, payload: Part) {
  const [[source, sourcePort], [destination, destinationPort]] = [split(from), split(to)];
  return ethernet(0x0800, ipv4(source, destination, 17, udp(sourcePort, destinationPort, payload)));
}

export function segment(from: string, to: string, sequence: number, payload: Part, acknowledged?: number, flags = 0) {
  const [[source, sourcePort], [destination, destinationPort]] = [split(from), split(to)];
  const numbers = [word(sourcePort), word(destinationPort), long(sequence), long(acknowledged ?? 0)];
  const header = [numbers, 0x50, flags | (acknowledged === undefined ? 0 : 0x10), 'ffff 0000 0000'];
  return ethernet(0x0800, ipv4(source, destination, 6, [header, payload]));
}

export function rtp(sequence: number, payload: Part, { first = 0x80, second = 98, ssrc = 0xcafe0001 } = {}) {
  return join(first, second, word(sequence), long(160 * sequence), long(ssrc), payload);
}

export function ipa(stream: number, ...message: Part[]) {
  const body = join(message);
  return join(word(body.length), stream, body);
}

export function gsmtap(
  type: number,
  subType: number,
  payload: Part,
  { timeslot = 2, arfcn = 871, frameNumber = 1000, subSlot = 0 } = {},
) {
  return join(2, 4, type, timeslot, word(arfcn), 0xba, 0, long(frameNumber), subType, 0, subSlot, 0, payload);
}

/** One side of a TCP connection, which keeps its own sequence number. */
export function sender(from: string, to: string, sequence = 1000) {
  return (...payload: Part[]) => {
    const bytes = join(payload);
    sequence += bytes.length;
    return segment(from, to, sequence - bytes.length, bytes);
  };
}

/** Numbers the frames, 10 ms apart. Each lies inside a larger buffer, as it does when a file is read. */
export function packetsOf(frames: Uint8Array[], linkType = 1): Packet[] {
  return frames.map((frame, index) => ({
    number: index + 1,
    time: index / 100,
    linkType,
    bytes: join('a5a5a5', frame, filled(8, 0xa5)),
    start: 3,
    end: 3 + frame.length,
    originalLength: frame.length,
    file: 0,
  }));
}

export const frameOf = (packet: Packet) => packet.bytes.subarray(packet.start, packet.end);

export const snapped = (packet: Packet, length: number) => ({
  ...packet,
  end: Math.min(packet.end, packet.start + length),
});
