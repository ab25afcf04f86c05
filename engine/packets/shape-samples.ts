// What the first packet of a shape tells about all of them.
import type { Task } from '../../capture/types';
import { masked } from '../../dissectors/bytes';
import { GsmtapType } from '../../dissectors/protocols/gsmtap/header';
import { Protocol } from '../../dissectors/protocol';
import { fieldCollector } from '../../dissectors/describe/describe-packet';
import type { Field, FieldValue } from '../../dissectors/tree/field';
import { FRAME_FIELDS } from '../../dissectors/describe/frame';
import { FIELDS } from '../../dissectors/describe/fields';
import type { OpenCapture } from '../types';
import { contextOf } from './context';
import { HEADER_COLUMNS } from './header-columns';
import { GsmtapWord } from './packed-headers';
import type { Shape } from './packet-index';

/** The protocols that a shape settles, whatever the payload. */
const OUTER_PROTOCOLS = `eth sll null raw vlan mpls pppoes arp ip ipv6 icmp icmpv6 gre erspan vxlan tzsp gtp esp sctp
  udp tcp dns rtp rtcp osmux gsmtap osmo_trxd osmo_trxc rtpevent`;
const SHARED_FIELDS = `ip.addr ip.src ip.dst ipv6.addr ipv6.src ipv6.dst
  udp.port udp.srcport udp.dstport udp.stream tcp.port tcp.srcport tcp.dstport tcp.stream
  rtp.version rtp.padding rtp.ext rtp.cc rtp.p_type rtp.ssrc
  gsmtap.version gsmtap.type gsmtap.burst_type gsmtap.chan_type osmo_trxd.pdu_ver osmo_trx.direction`;

const OUTER = new Set(OUTER_PROTOCOLS.split(/\s+/));
const SHARED = new Set(SHARED_FIELDS.split(/\s+/));
const SAMPLED = FIELDS.filter(
  (field) =>
    SHARED.has(field.name) ||
    HEADER_COLUMNS.has(field) ||
    field.type === 'protocol' ||
    field === FRAME_FIELDS.protocols,
);
/** Any packet may have fields under these names. */
const EVERYWHERE = ['frame', '_ws'];
/** Fields under these names may belong to another protocol than that of the name. */
const HOSTS: Readonly<Record<string, readonly string[]>> = {
  amr: ['amr', 'osmux'],
  ip: ['ip', 'ipv6'],
  pppoe: ['pppoes'],
  ppp: ['pppoes'],
};

export const ABSENT: readonly FieldValue[] = [];

export function isSettledByShape(field: Field): boolean {
  return SHARED.has(field.name) || OUTER.has(field.name);
}

export class ShapeSample {
  readonly values = new Map<Field, FieldValue[]>();
  readonly protocols = new Set<string>();

  constructor(private readonly shape: Shape) {}

  /** The values that every packet of the shape has; null if they may differ. A protocol's are not its bytes. */
  sharedValues(field: Field): readonly FieldValue[] | null {
    const sampled = this.values.get(field) ?? ABSENT;
    const [root] = field.name.split('.');
    if (field === FRAME_FIELDS.protocols && this.shape.protocol === Protocol.Rtp) return sampled;
    if (EVERYWHERE.includes(root) && field.type !== 'protocol') return null;
    if (SHARED.has(field.name)) return sampled;
    if (HEADER_COLUMNS.has(field)) return sampled.length === 0 ? ABSENT : null;
    if (field.type === 'protocol') return this.mayVary(field.name) ? null : sampled;
    return (HOSTS[root] ?? [root]).some((name) => this.mayVary(name) || this.protocols.has(name)) ? null : ABSENT;
  }

  /** Whether some packets of the shape may have a protocol that others lack. */
  private mayVary(name: string): boolean {
    const { protocol, variant } = this.shape;
    if (OUTER.has(name) || name === 'frame' || protocol === Protocol.Rtp) return false;
    const isGsmtapBurst = protocol === Protocol.Gsmtap && masked(variant, GsmtapWord.VariantType) === GsmtapType.Burst;
    return protocol === Protocol.Trxd || isGsmtapBurst ? name === 'burst' || name === 'data' : true;
  }
}

/** In the order of `PacketIndex.shapes`. */
export async function sampleShapes(open: OpenCapture, task?: Task): Promise<ShapeSample[]> {
  const { shapes } = open.index;
  const samples: ShapeSample[] = [];
  const collect = fieldCollector(contextOf(open), SAMPLED, (field, value) => {
    const { values, protocols } = samples[samples.length - 1];
    if (field.type === 'protocol') protocols.add(field.name);
    // The bytes are a view of a buffer that is about to be dropped.
    const kept = value instanceof Uint8Array ? Uint8Array.from(field.type === 'protocol' ? [] : value) : value;
    values.set(field, [...(values.get(field) ?? []), kept]);
  });
  const firstPackets = shapes.map(({ firstPacket }) => firstPacket);
  await open.packets.scan(
    firstPackets,
    (packet) => {
      samples.push(new ShapeSample(shapes[samples.length]));
      collect(packet);
    },
    task,
  );
  return samples;
}
