// What a network does to the builder's frames: queues, NAT and gateways. They are Ethernet with IPv4 and no options.
import type { TimedFrame } from '../../samples/builder/call';
import { udpFrame } from '../../samples/builder/network';

const AT = { ttl: 22, protocol: 23, source: 26, destination: 30, sourcePort: 34, destinationPort: 36, udp: 42 };
const CORE = '192.0.2.1';

function endsOf({ bytes }: TimedFrame) {
  const buffer = Buffer.from(bytes);
  const end = (address: number, port: number) => ({
    address: bytes.subarray(address, address + 4).join('.'),
    port: buffer.readUInt16BE(port),
  });
  return { source: end(AT.source, AT.sourcePort), destination: end(AT.destination, AT.destinationPort) };
}

export const isUplinkMedia = (frame) => frame.bytes[AT.protocol] === 17 && endsOf(frame).destination.address === CORE;
export const isDownlinkMedia = (frame) => frame.bytes[AT.protocol] === 17 && endsOf(frame).source.address === CORE;
export const isOnAbis = (frame) => Object.values(endsOf(frame)).some(({ address }) => address === CORE);
export const payloadOf = ({ bytes }: TimedFrame) => Buffer.from(bytes.subarray(AT.udp));
export const byTime = (frames: TimedFrame[]) => frames.toSorted((first, second) => first.time - second.time);

export function delayed(frames: TimedFrame[], isHit, delayAt: (time: number) => number) {
  return byTime(frames.map((frame) => (isHit(frame) ? { ...frame, time: frame.time + delayAt(frame.time) } : frame)));
}

/** A queue that fills in 2 s, stays full for 4 s and drains in 2 s. */
export const queue = (start: number, seconds: number) => (time: number) =>
  seconds * Math.max(0, Math.min(1, (time - start) / 2, (start + 8 - time) / 2));

export const reroute = (start: number, seconds: number) => (time: number) => (time > start ? seconds : 0);

/** Each A-bis packet on both sides of a router that gives the BTS another address and other ports. */
export function throughNat(frames: TimedFrame[]) {
  return frames.flatMap((frame) => {
    if (!isOnAbis(frame)) return [frame];
    const isUplink = endsOf(frame).destination.address === CORE;
    const outer = Buffer.from(frame.bytes);
    outer.set([203, 0, 113, 7], isUplink ? AT.source : AT.destination);
    outer[isUplink ? AT.sourcePort : AT.destinationPort] ^= 4;
    const [first, second] = isUplink ? [frame.bytes, outer] : [outer, Buffer.from(frame.bytes)];
    second[AT.ttl]--;
    return [first, second].map((bytes) => ({ time: frame.time, bytes }));
  });
}

/** The uplink as the gateway sends it on to a far end. `edit` may change each RTP packet, or return false to drop it. */
export function beyondGateway(frames: TimedFrame[], edit: (packet: Buffer, time: number) => unknown = () => true) {
  const relayed = frames.filter(isUplinkMedia).flatMap((frame) => {
    const packet = payloadOf(frame);
    if (edit(packet, frame.time) === false) return [];
    const bytes = udpFrame({ address: CORE, port: 6002 }, { address: '192.0.2.99', port: 4002 }, packet);
    return [{ time: frame.time + 0.0002, bytes }];
  });
  return byTime([...frames, ...relayed]);
}

/** An `edit` for a gateway that numbers what it sends by itself, as one stream with unbroken timestamps. */
export function renumbering(keeps: (packet: Buffer, time: number) => boolean = () => true) {
  let sequence = 0;
  return (packet: Buffer, time: number) => {
    if (!keeps(packet, time)) return false;
    packet.writeUInt16BE(sequence++, 2);
    packet.writeUInt32BE(Math.round(time / 0.02) * 160, 4);
    packet.writeUInt32BE(0x5eed, 8);
  };
}
