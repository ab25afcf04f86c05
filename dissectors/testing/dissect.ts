import { readFileSync } from 'node:fs';
import { memorySource } from '../../capture/memory-source';
import { readCapture } from '../../capture/read-capture';
import type { Packet } from '../../capture/types';
import { FRAME_TYPE_NO_DATA } from '../amr/modes';
import { Conversations } from '../conversations';
import { describePacket } from '../describe/describe-packet';
import { Dissector } from '../dissector';
import { BurstType } from '../events';
import type { TreeNode } from '../tree/description';
import type { DescribeContext } from '../tree/visit';
import { packetsOf } from './packets';
import type * as events from '../events';

export async function samplePackets(name: string, count = Infinity) {
  const source = memorySource(name, readFileSync(new URL(`../../samples/${name}.pcap.gz`, import.meta.url)));
  const packets: Packet[] = [];
  const packet = (read: Packet) => {
    if (packets.length === count) return;
    const { number, time, linkType, originalLength } = read;
    const bytes = new Uint8Array(read.bytes.subarray(read.start, read.end));
    packets.push({ number, time, linkType, originalLength, bytes, start: 0, end: bytes.length, file: 0 });
  };
  await readCapture([source], { packet, dropped() {} }, { keepPackets: false });
  return packets;
}

type Kept<Event> = Omit<Event, 'bytes' | 'start' | 'end'> & { payload: string };

/** A copy of a reused event, with its bytes as hex. */
function kept<Event extends { bytes: Uint8Array; start: number; end?: number }>(
  event: Event,
  length: number,
): Kept<Event> {
  const copy: Partial<Event> = { ...event };
  for (const key of ['bytes', 'start', 'end'] as const) delete copy[key];
  const payload = Buffer.from(event.bytes.subarray(event.start, event.start + length)).toString('hex');
  return { ...copy, payload } as Kept<Event>;
}

const OCTET_ALIGNED_AMR = { codec: 'AMR', packing: 'octet-aligned' } as const;

/** Runs the streaming pass over packets or Ethernet frames, and keeps all that it reports. */
export function dissect(input: Packet[] | Uint8Array[], ports: Partial<events.PortOverrides> = {}, keepPackets = true) {
  const packets = input[0] instanceof Uint8Array ? packetsOf(input as Uint8Array[]) : (input as Packet[]);
  const seen = {
    rtp: [] as Kept<events.RtpPacket>[],
    osmux: [] as Kept<events.OsmuxBatch>[],
    bursts: [] as Kept<events.Burst>[],
    voice: [] as Kept<events.VoiceFrame>[],
    control: [] as events.ControlBlock[],
    assignments: [] as events.Assignment[],
    rsl: [] as events.RslMessage[],
    offers: [] as events.MediaOffer[],
    gaps: [] as { fromTime: number; toTime: number; evidence: string }[],
  };
  const sink: events.EventSink = {
    rtp: (event) => seen.rtp.push(kept(event, event.end - event.start)),
    osmux: (event) => seen.osmux.push(kept(event, event.frameType === FRAME_TYPE_NO_DATA ? 0 : 4)),
    burst: (event) => seen.bursts.push(kept(event, event.type === BurstType.Normal ? 148 : 0)),
    voice: (event) => seen.voice.push(kept(event, event.end - event.start)),
    control: (event) => seen.control.push({ ...event }),
    assignment: (event) => seen.assignments.push(event),
    rsl: (event) => seen.rsl.push(event),
    offer: (event) => seen.offers.push(event),
    captureGap: (fromTime, toTime, evidence) => seen.gaps.push({ fromTime, toTime, evidence }),
  };
  const dissector = new Dissector(sink, { gsmtap: [], trxd: [], rsl: [], osmux: [], ...ports }, { keepPackets });
  for (const packet of packets) dissector.dissect(packet);
  dissector.finish();
  const conversations = new Conversations();
  if (keepPackets) for (const packet of packets) conversations.add(packet);

  const context = (format: events.PayloadFormat | null = OCTET_ALIGNED_AMR): DescribeContext => ({
    state: dissector.state,
    conversations,
    epoch: { seconds: 1_700_000_000, nanoseconds: 999_000_000 },
    packets: { timeOf: (number) => packets[number - 1].time, commentsOf: () => [] },
    formatOf: () => format,
  });
  const describe = (number: number, format?: events.PayloadFormat | null) => {
    const description = describePacket(packets[number - 1], context(format));
    const nodes = flatten(description.tree);
    const all = (name: string) => nodes.filter((node) => node.field === name);
    return { ...description, nodes, all, values: (name: string) => all(name).map((node) => node.value) };
  };
  const tally = () => Object.fromEntries(dissector.tally().map((count) => [count.protocol, count.packets]));
  return { ...seen, seen, packets, dissector, context, describe, tally };
}

function flatten(nodes: TreeNode[]): TreeNode[] {
  return nodes.flatMap((node) => [node, ...flatten(node.children)]);
}

/** The events without where in the capture they were found, one line each. */
export function transcript({ seen }: ReturnType<typeof dissect>, without = ['packet', 'time']) {
  const omit = (key: string, value: unknown) => (without.includes(key) ? undefined : value);
  return Object.entries(seen).flatMap(([kind, list]) => list.map((event) => `${kind} ${JSON.stringify(event, omit)}`));
}
