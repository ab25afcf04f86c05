// The second path through a packet: on demand and in any order, once the streaming pass has read the capture.
import type { Packet } from '../../capture/types';
import type { PayloadFormat } from '../events';
import { KNOWN_PROTOCOLS } from '../known-protocols';
import { Cursor } from '../network/cursor';
import { NO_FLOW } from '../network/flows';
import type { Defragmenter } from '../network/fragments';
import { Protocol } from '../protocol';
import type { PacketDescription, PacketSummary } from '../tree/description';
import type { Field } from '../tree/field';
import { Collector, type FieldHandler, type Outputs, TreeBuilder } from '../tree/outputs';
import type { DescribeContext, PayloadDescriber, Visit } from '../tree/visit';
import { COMMON_FIELDS, TreeWriter } from '../tree/writer';
import { type LayerObserver, TOO_DEEP, walkLayers } from '../walk';
import { describeLayer, messageDescriberOf, payloadDescriberOf, takesTheRest } from './dispatch';
import { describeFrame, FRAME_FIELDS } from './frame';

class PacketWalk implements Visit, Defragmenter, LayerObserver {
  readonly tree = new TreeWriter();
  readonly cursor = new Cursor(KNOWN_PROTOCOLS);
  private datagramsTaken = 0;

  constructor(
    public packet: Packet,
    readonly context: DescribeContext,
  ) {}

  run(outputs: Outputs): void {
    const { tree, cursor, packet } = this;
    this.datagramsTaken = 0;
    tree.begin(packet, outputs);
    cursor.reset(packet);
    const protocol = walkLayers(cursor, packet.linkType, this, this);
    if (cursor.fault === TOO_DEEP) tree.malformed(TOO_DEEP, cursor.offset, cursor.end);
    else if (cursor.fault === null) this.describeRest(protocol);
    tree.returnTo(packet);
    describeFrame(this);
  }

  layer(protocol: Protocol, start: number, cursor: Cursor): void {
    describeLayer(this, protocol, start);
    if (cursor.quoted) this.tree.beginQuote();
  }

  add(): Uint8Array | null {
    const datagram = this.context.state.reassemblies.datagramsOf(this.packet.number).at(this.datagramsTaken++);
    if (datagram) this.tree.enter('Reassembled IP', datagram);
    return datagram?.bytes ?? null;
  }

  describe(protocol: Protocol, start: number, end: number, flow = NO_FLOW): boolean {
    const describer = messageDescriberOf(protocol);
    describer?.(this, start, end, flow);
    return describer !== undefined;
  }

  describePayload(start: number, end: number, format: PayloadFormat): ReturnType<PayloadDescriber> {
    return payloadDescriberOf(format.codec)?.(this, start, end, format) ?? null;
  }

  private describeRest(protocol: Protocol): void {
    const { tree, cursor, packet } = this;
    if (cursor.isFragment || (cursor.quoted && protocol !== Protocol.Udp)) {
      tree.range(COMMON_FIELDS.unread, cursor.offset, cursor.end);
    } else if (!this.describe(protocol, cursor.offset, cursor.end) && !takesTheRest(protocol)) {
      tree.data(cursor.offset, cursor.end);
    }
    if (protocol === Protocol.None) tree.columns('Unknown', () => `Link type ${packet.linkType} is not read`);
  }
}

function emptySummary(): PacketSummary {
  return { source: '', destination: '', protocol: '', info: '', malformed: false };
}

/** The columns of the packet list, without the cost of a tree. */
export function summarizePacket(packet: Packet, context: DescribeContext): PacketSummary {
  const summary = emptySummary();
  new PacketWalk(packet, context).run({ summary });
  return summary;
}

export function describePacket(packet: Packet, context: DescribeContext): PacketDescription {
  const summary = emptySummary();
  const builder = new TreeBuilder();
  new PacketWalk(packet, context).run({ summary, builder });
  const { roots, sources, secrets } = builder;
  return { ...summary, tree: [...roots.slice(-1), ...roots.slice(0, -1)], sources, secrets };
}

/**
 * For filters: a function that calls `handle` with each occurrence of a wanted field in a packet. It builds no text
 * for people and passes over protocols that have none of them. Bytes are views, valid as long as the packet's.
 */
export function fieldCollector(
  context: DescribeContext,
  wanted: Iterable<Field>,
  handle: FieldHandler,
): (packet: Packet) => void {
  const fields = new Set(wanted);
  const wantsAllLayers = [FRAME_FIELDS.protocols, ...Object.values(COMMON_FIELDS)].some((field) => fields.has(field));
  const outputs = { collector: new Collector(fields, handle, wantsAllLayers) };
  let walk: PacketWalk | undefined;
  return (packet) => {
    walk ??= new PacketWalk(packet, context);
    walk.packet = packet;
    walk.run(outputs);
  };
}
