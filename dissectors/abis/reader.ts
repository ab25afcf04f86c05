import { textOf } from '../bytes';
import type { EventSink, Observed, RslLink } from '../events';
import { Protocol } from '../protocol';
import { trafficChannelOf } from '../rr/elements';
import { readAssignment, readCellChannels, readImmediateAssignment } from '../rr/messages';
import type { SessionReader } from '../sessions';
import type { MessageHandler } from '../tcp/splitter';
import { type DraftMessage, readElements } from './call-message';
import { IPA_EXTENSION_MGCP, IPA_TAG_UNIT_ID, IpaAt, IpaControl, IpaStream, readIdentities } from './ipa';
import { OmlAt, OmlType, omlTypeOf, readFrequencies } from './oml';
import { CALL_MESSAGES, RslAt, rslElements, RslMask, RslTag, RslType } from './rsl';
import { Station } from './station';

const UNIT_ID = /^(\d{1,5}\/\d{1,3})\/(\d{1,3})$/;

/** One TCP connection. Its two ends are sides 0 and 1. */
class Connection {
  unitId: string | null = null;
  /** By IPA stream. */
  readonly links = new Map<number, RslLink>();

  constructor(readonly addresses: readonly [string, string]) {}

  /** `site/bts`, or '' if unknown. */
  get unit(): string {
    return UNIT_ID.exec(this.unitId ?? '')?.[1] ?? '';
  }

  trxOf(stream: number): number {
    return Number(UNIT_ID.exec(this.unitId ?? '')?.[2] ?? 0) || stream;
  }
}

interface AbisOutputs {
  readonly sink: EventSink;
  readonly readMgcp: SessionReader['readMgcp'];
  readonly osmuxPorts: Set<number>;
}

/** Reads the messages of IPA connections, and reports those about traffic channels. */
export class AbisReader {
  private linkCount = 0;
  private readonly stations = new Map<string, Station>();
  private lastPacket = 0;
  private lastProtocol = Protocol.Ipa;

  constructor(private readonly outputs: AbisOutputs) {}

  /** Handlers for what the first address sends, and for what the second does. */
  connect(first: string, second: string): MessageHandler[] {
    const connection = new Connection([first, second]);
    return [0, 1].map((side) => (bytes, start, end, observed) => {
      this.lastPacket = observed.packet;
      this.lastProtocol = this.read(connection, side, bytes, start, end, observed);
    });
  }

  /** What the last message completed by a packet was. */
  protocolIn(packet: number): Protocol {
    return packet === this.lastPacket ? this.lastProtocol : Protocol.Tcp;
  }

  private read(
    connection: Connection,
    side: number,
    bytes: Uint8Array,
    at: number,
    end: number,
    now: Observed,
  ): Protocol {
    const stream = bytes[at + IpaAt.Stream];
    const start = at + IpaAt.Payload;
    if (start === end) return Protocol.Ipa;
    if (stream <= IpaStream.LastRsl) {
      this.readRsl(connection, side, stream, bytes.subarray(start, end), now);
      return Protocol.Rsl;
    }
    if (stream === IpaStream.Oml) {
      this.readOml(connection, side, bytes.subarray(start, end));
      return Protocol.Oml;
    }
    if (stream === IpaStream.OldMgcp || (stream === IpaStream.Osmocom && bytes[start] === IPA_EXTENSION_MGCP)) {
      const [source, destination] = [side, 1 - side].map((each) => ({ address: connection.addresses[each], port: 0 }));
      const textStart = stream === IpaStream.Osmocom ? start + 1 : start;
      this.outputs.readMgcp(bytes.subarray(textStart, end), { source, destination }, now);
      return Protocol.Mgcp;
    }
    if (stream === IpaStream.Control && bytes[start] === IpaControl.IdentityResponse) {
      const identities = readIdentities(bytes, start, end);
      connection.unitId = identities.find(({ tag }) => tag === IPA_TAG_UNIT_ID)?.text ?? connection.unitId;
      for (const { text } of identities) this.stationOf(connection, side).introduce(text);
    }
    return Protocol.Ipa;
  }

  private stationOf(connection: Connection, btsSide: number): Station {
    const key = `${connection.addresses[btsSide]} ${connection.unit}`;
    const station = this.stations.get(key) ?? new Station();
    this.stations.set(key, station);
    return station;
  }

  private readOml(connection: Connection, side: number, message: Uint8Array): void {
    const { length } = message;
    const type = omlTypeOf(message, 0, length);
    const trx = message[OmlAt.Trx];
    if (type === OmlType.SetRadioAttributes) {
      this.stationOf(connection, 1 - side).setCarrier(trx, readFrequencies(message, 0, length));
    } else if (type === OmlType.SetChannelAttributes) {
      this.stationOf(connection, 1 - side).setTimeslot(
        trx,
        message[OmlAt.Timeslot],
        readFrequencies(message, 0, length),
      );
    } else if (type === OmlType.GetAttributesResponse) {
      this.stationOf(connection, side).introduce(textOf(message, 0, length));
    }
  }

  private readRsl(connection: Connection, side: number, stream: number, bytes: Uint8Array, now: Observed): void {
    if (bytes.length <= RslAt.ChannelNumber || bytes[RslAt.Elements] !== RslTag.ChannelNumber) return;
    const wireType = bytes[RslAt.Type];
    if (
      wireType === RslType.DataRequest ||
      wireType === RslType.BcchInformation ||
      wireType === RslType.ImmediateAssign
    ) {
      readForMobile(bytes, this.stationOf(connection, 1 - side));
    }
    const kind = CALL_MESSAGES.get(wireType);
    const lchan = kind && trafficChannelOf(bytes[RslAt.ChannelNumber]);
    if (!kind || !lchan) return;
    const { type } = kind;
    if ((type === 'facch-downlink' || type === 'facch-uplink') && !isOnMainLink(bytes)) return;

    const btsSide = kind.fromBts ? side : 1 - side;
    const link = connection.links.get(stream) ?? this.addLink(connection, btsSide, stream);
    const message: DraftMessage = { packet: now.packet, time: now.time, file: now.file, link, type, lchan };
    const station = type === 'activate' ? this.stationOf(connection, btsSide) : null;
    readElements(
      message,
      rslElements(bytes, 0, bytes.length),
      connection.addresses[side],
      station?.cellChannels ?? null,
    );
    station?.completeActivation(message);
    if (message.osmuxCircuit !== undefined && message.endpoint) this.outputs.osmuxPorts.add(message.endpoint.port);
    this.outputs.sink.rsl(message);
  }

  private addLink(connection: Connection, btsSide: number, stream: number): RslLink {
    const station = this.stationOf(connection, btsSide);
    const link = {
      id: this.linkCount++,
      btsAddress: connection.addresses[btsSide],
      unitId: connection.unitId,
      trx: connection.trxOf(stream),
      isOsmoBts: station.isOsmoBts,
      software: station.software,
    };
    connection.links.set(stream, link);
    return link;
  }
}

function isOnMainLink(message: Uint8Array): boolean {
  const linkAt = RslAt.ChannelNumber + 1;
  return message[linkAt] === RslTag.LinkIdentifier && (message[linkAt + 1] & RslMask.LinkChannel) === 0;
}

/** Learns frequencies from the RR messages that the BSC has the BTS send. */
function readForMobile(bytes: Uint8Array, station: Station): void {
  for (const element = rslElements(bytes, 0, bytes.length); element.next();) {
    const { tag, end } = element;
    if (tag !== RslTag.Layer3 && tag !== RslTag.FullBcch && tag !== RslTag.FullImmediateAssign) continue;
    // Whole blocks start with their pseudo length.
    const start = tag === RslTag.Layer3 ? element.start : element.start + 1;
    const cell = (station.cellChannels = readCellChannels(bytes, start, end) ?? station.cellChannels);
    const assigned = readAssignment(bytes, start, end, cell) ?? readImmediateAssignment(bytes, start, end, cell);
    if (assigned?.hopping) station.assigned(assigned.lchan.timeslot, assigned.hopping);
  }
}
