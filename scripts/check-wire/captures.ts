// The captures that both sides read: the recorded samples, and what our builders write.
import { readdirSync } from 'node:fs';
import type { Packet } from '../../capture/types';
import type { PayloadFormat } from '../../dissectors/events';
import { TcpFlag } from '../../dissectors/protocols/tcp/protocol';
import { samplePackets } from '../../dissectors/testing/dissect';
import { frameOf, ipv4, packetsOf, rtp, segment, udp } from '../../dissectors/testing/packets';
import { WRAPPINGS } from '../../dissectors/testing/wrappings';
import { buildFrames } from '../../samples/builder/build-capture';
import type { CallScript } from '../../samples/builder/call';
import { WRAPPINGS_THAT_DIFFER } from './known-differences';
import { signallingFrames, widebandFrames } from './messages';

export interface Trial {
  readonly name: string;
  readonly packets: Packet[];
  /** Where each packet is from, if not from this capture alone. */
  readonly places?: readonly string[];
  /** By another program, whose packets may be malformed. */
  readonly isRecorded: boolean;
  /** Of its RTP, and the flags that tell tshark; octet-aligned AMR by default. */
  readonly format?: PayloadFormat;
  readonly flags?: readonly string[];
}

/** Bursts and speech repeat themselves, and tshark is slow. Of each shape the first few are kept, then a sample. */
const THINNING = { first: 10, thenEvery: 40 };
/** In an Ethernet frame with IPv4. */
const FRAME_AT = { ipProtocol: 23, sourceNetwork: 27, destinationNetwork: 31, ports: 34, portsEnd: 38 };
const UDP = 17;
/** Only its signalling is compared, as all RTP of the samples is read as AMR here. */
const NOT_ALL_AMR = 'scripted-mixed-codecs.pcap.gz';

/** What tshark does not guess. */
const UNUSUAL_WRAPPINGS = [
  'udp.port==4444,vxlan',
  'udp.port==31337,tzsp',
  'mpls.label==18,pwethnocw',
  'mpls.label==19,pwethcw',
];

const SCRIPT = 'talk 12, facch 1, talk 12, pause 12, talk 8, pause 1, talk 8, pause 20';
const KEY = Uint8Array.of(1, 2, 3, 4, 5, 6, 7, 8);
const BOTH_WAYS = { uplink: SCRIPT, downlink: SCRIPT };
const CALLS: readonly CallScript[] = [
  { ...BOTH_WAYS, rate: 'full', timeslot: 1, codecSet: [0, 2, 4, 7], cipher: { algorithm: 3, key: KEY } },
  {
    ...BOTH_WAYS,
    rate: 'half',
    timeslot: 2,
    subchannel: 1,
    dtx: { uplink: true, downlink: false },
    sources: ['rsl', 'voice', 'rtp'],
  },
  {
    ...BOTH_WAYS,
    rate: 'full',
    timeslot: 3,
    hopping: { trxs: 2, hsn: 37, maio: 1 },
    sources: ['rsl', 'gsmtap', 'rtp'],
  },
];

function renumbered(packets: readonly Packet[]): Packet[] {
  return packets.map((packet, index) => ({ ...packet, number: index + 1 }));
}

function thinned(packets: readonly Packet[]): Packet[] {
  const counts = new Map<string, number>();
  return packets.filter((packet) => {
    const frame = frameOf(packet);
    if (frame[FRAME_AT.ipProtocol] !== UDP) return true;
    const shape = `${frame.subarray(FRAME_AT.ports, FRAME_AT.portsEnd)} ${frame.length}`;
    const count = (counts.get(shape) ?? 0) + 1;
    counts.set(shape, count);
    return count <= THINNING.first || count % THINNING.thenEvery === 0;
  });
}

/** All in one capture, as each start of tshark costs a second. Each gets a network of its own, to keep connections apart. */
async function samples(): Promise<Trial> {
  const files = readdirSync(new URL('../../samples', import.meta.url)).filter((name) => name.endsWith('.pcap.gz'));
  const packets: Packet[] = [];
  const places: string[] = [];
  for (const [network, file] of files.entries()) {
    for (const packet of thinned(await samplePackets(file.replace('.pcap.gz', '')))) {
      if (file === NOT_ALL_AMR && packet.bytes[FRAME_AT.ipProtocol] === UDP) continue;
      for (const at of [FRAME_AT.sourceNetwork, FRAME_AT.destinationNetwork]) packet.bytes[at] = network;
      packets.push(packet);
      places.push(`packet ${packet.number} of ${file}`);
    }
  }
  return { name: 'the samples', packets: renumbered(packets), places, isRecorded: true };
}

function built(calls: readonly CallScript[]): Packet[] {
  return packetsOf(buildFrames(calls).map(({ bytes }) => bytes));
}

/** One SID in each wrapping. */
function wrapped(): Packet[] {
  const wrappings = Object.entries(WRAPPINGS).filter(([name]) => !(name in WRAPPINGS_THAT_DIFFER));
  const packets = wrappings.flatMap(([, { wrap, linkType }], index) => {
    const ip = ipv4('10.0.0.1', '10.0.0.2', UDP, udp(16384, 30000, rtp(index, 'f044 0102030414')));
    return packetsOf([wrap(ip, index + 1)].flat(), linkType);
  });
  return renumbered(packets);
}

/** Every order of four of these segments, each on ports of its own. */
function reusedPorts(): Uint8Array[] {
  const server = '10.0.0.2:50000';
  const steps: ((client: string) => Uint8Array)[] = [
    (client) => segment(client, server, 100, [], undefined, TcpFlag.Syn),
    (client) => segment(client, server, 900, [], undefined, TcpFlag.Syn),
    (client) => segment(server, client, 500, [], 101, TcpFlag.Syn),
    (client) => segment(server, client, 700, [], 901, TcpFlag.Syn),
    (client) => segment(client, server, 101, [], 501),
    (client) => segment(client, server, 101, [], 501, TcpFlag.Fin),
    (client) => segment(server, client, 501, [], undefined, TcpFlag.Reset),
  ];
  const longer = (orders: (typeof steps)[]): (typeof steps)[] =>
    orders.flatMap((order) => steps.map((step) => [...order, step]));
  const orders = longer(longer(longer(longer([[]]))));
  return orders.flatMap((order, index) => order.map((step) => step(`10.0.0.1:${51000 + index}`)));
}

export async function captures(): Promise<Trial[]> {
  const efficient = ['-o', 'amr.encoding.version:RFC 3267 BW-efficient'];
  const ours: Omit<Trial, 'isRecorded'>[] = [
    { name: 'built calls', packets: built([...CALLS, { ...BOTH_WAYS, rate: 'full', bts: 1, sources: ['osmux'] }]) },
    {
      name: 'a bandwidth-efficient call',
      packets: built([{ ...BOTH_WAYS, rate: 'full', sources: ['rtp'], packing: 'bandwidth-efficient' }]),
      format: { codec: 'AMR', packing: 'bandwidth-efficient' },
      flags: efficient,
    },
    {
      name: 'AMR-WB',
      packets: packetsOf(widebandFrames()),
      format: { codec: 'AMR-WB', packing: 'bandwidth-efficient' },
      flags: [...efficient, '-o', 'amr.mode:Wideband AMR'],
    },
    { name: 'signalling', packets: packetsOf(signallingFrames()) },
    { name: 'reused ports', packets: packetsOf(reusedPorts()) },
    {
      name: 'wrappings',
      packets: wrapped(),
      flags: UNUSUAL_WRAPPINGS.flatMap((rule) => ['-d', rule]),
    },
  ];
  return [await samples(), ...ours.map((trial) => ({ ...trial, isRecorded: false }))];
}
