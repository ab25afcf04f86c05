// Captures as engineers take them: `tcpdump -i any`, with signalling, loss, fades and findings.
import { readFileSync, writeFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { LinkType } from '../capture/link-types';
import { addSeconds } from '../capture/timestamp';
import { PcapWriter } from '../capture/write-pcap';
import { buildFrames } from '../samples/builder/build-capture';
import type { CallScript, Faults, TimedFrame } from '../samples/builder/call';
import { rayleigh } from '../samples/builder/radio-path';
import type { PlannedPacket } from '../samples/builder/rtp';
import { buildSite, sampleFaults, type SiteChannel } from '../samples/builder/site';
import { seededRandom } from '../samples/builder/voice';
import type { Load } from './loads';

const EPOCH = { seconds: 1_700_000_001, nanoseconds: 0 };
const ETHERNET_HEADER_BYTES = 14;
/** IPv4, received on interface 2, which is Ethernet. */
const SLL2_HEADER = Buffer.from('0800000000000002000100060200000000010000', 'hex');
const LOSS_RATE = 0.02;
const LCHANS_PER_BTS = 16;
/** From a bridge's port to the bridge. */
const BRIDGE_SECONDS = 5e-6;

function writeCooked(path: string, frames: readonly TimedFrame[]): void {
  const writer = new PcapWriter(LinkType.LinuxCooked2);
  for (const { time, bytes } of frames) {
    const data = Buffer.concat([SLL2_HEADER, bytes.subarray(ETHERNET_HEADER_BYTES)]);
    writer.add({ timestamp: addSeconds(EPOCH, time), data });
  }
  writeFileSync(path, writer.take());
}

/** `tcpdump -i any` takes each packet on the port and on the bridge. */
function seenOnBridge(frames: readonly TimedFrame[]): TimedFrame[] {
  const copies = frames.map((frame) => ({ ...frame, time: frame.time + BRIDGE_SECONDS }));
  return [...frames, ...copies].sort((first, second) => first.time - second.time);
}

/** Calls of 35 s with RSL and RTP. One backhaul loses packets, one gateway sets no marker, one model mistimes SIDs. */
export function writeSiteLoad(path: string, count: number, { hasBridge = false } = {}): Load {
  const random = seededRandom(1);
  const loseSome = (packets: PlannedPacket[]): void => {
    packets.splice(0, packets.length, ...packets.filter(() => random() >= LOSS_RATE));
  };
  const faultsOf = (channel: SiteChannel): Faults => ({
    ...sampleFaults(channel),
    uplinkRtp: channel.bts === 0 ? loseSome : undefined,
  });
  const { frames: sent, calls } = buildSite({ calls: count, length: 6, faultsOf });
  const frames = hasBridge ? seenOnBridge(sent) : sent;
  writeCooked(path, frames);
  const channels = calls.flatMap((call) => call.channels).length;
  return { path, packets: frames.length, channels, causes: ['bts', 'gateway', 'handset'] };
}

/** Calls at once, with RSL, TRXD and RTP. Each mobile walks, at a mean of 15 dB, and another cell's call is heard in its pauses. */
export function writeFadingLoad(path: string, count: number, seconds: number): Load {
  const script = Array.from({ length: Math.round(seconds / 4.5) }, () => 'talk 120, pause 105').join(', ');
  const calls = Array.from({ length: count }, (_, index): CallScript => {
    const place = { bts: Math.floor(index / LCHANS_PER_BTS), trx: 1 + ((index >> 3) & 1), timeslot: index & 7 };
    const radioPath = { snrAt: rayleigh(15, 2.5, index + 1), farCall: { script, snrDb: 3 } };
    return { ...place, rate: index % 2 ? 'half' : 'full', uplink: script, downlink: script, path: radioPath };
  });
  const frames = buildFrames(calls);
  writeCooked(path, frames);
  return { path, packets: frames.length, channels: count, causes: 'any' };
}

export function copyGzipped(load: Load, path: string): Load {
  writeFileSync(path, gzipSync(readFileSync(load.path)));
  return { ...load, path };
}
