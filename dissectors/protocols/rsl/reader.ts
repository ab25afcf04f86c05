import type { Lchan, RslLink, RslMessage } from '../../events';
import type { CaptureState } from '../../reading/capture-state';
import type { IpaMessage } from '../ipa/carried';
import type { IpaConnection } from '../ipa/connection';
import type { Station } from '../ipa/station';
import { readCellOptions } from '../layer3/cell-options';
import { namesAnybody } from '../layer3/identities';
import { ChannelNumberMask, isDedicatedChannel, trafficChannelOf } from '../layer3/rr-elements';
import { readAssignment, readCellChannels, readImmediateAssignment } from '../layer3/rr-messages';
import { OsmuxReader } from '../osmux/protocol';
import { draftMessage, readElements } from './call-message';
import { elementOf, IS_FROM_BTS, readRslStep } from './connection-steps';
import { CALL_MESSAGES, readCipher, RslAt, rslElements, RslMask, RslTag, RslType } from './messages';

/** Reports the messages about traffic channels, and what any channel's messages tell of a mobile or a cell. */
export class RslReader {
  private linkCount = 0;

  constructor(private readonly state: CaptureState) {}

  read(ipa: IpaMessage): void {
    const { connection, side, bytes, observed } = ipa;
    if (bytes.length <= RslAt.ChannelNumber) return;
    const wireType = bytes[RslAt.Type];
    if (wireType === RslType.BcchInformation || wireType === RslType.SacchFilling) this.reportCell(ipa);
    if (bytes[RslAt.Elements] !== RslTag.ChannelNumber) return;
    if (
      wireType === RslType.DataRequest ||
      wireType === RslType.BcchInformation ||
      wireType === RslType.ImmediateAssign
    ) {
      readForMobile(bytes, connection.stationOf(1 - side));
    }
    if (this.state.keepsPackets && holdsIdentity(bytes)) this.state.sink.identity?.(observed.packet);
    if (holdsKey(bytes)) this.state.sink.key?.(observed.packet);
    if (!isDedicatedChannel(bytes[RslAt.ChannelNumber])) return;

    const lchan = trafficChannelOf(bytes[RslAt.ChannelNumber]);
    const message = this.callMessageOf(ipa, lchan);
    this.reportStep(ipa, message);
    if (!lchan) return;
    if (!message) {
      const link = connection.links.get(ipa.stream);
      return link && this.state.sink.otherRsl?.({ link, lchan, packet: observed.packet });
    }
    if (message.osmuxCircuit !== undefined && message.endpoint) {
      this.state.readerOf(OsmuxReader).ports.add(message.endpoint.port);
    }
    this.state.sink.rsl(message);
  }

  /** Of an SDCCH only the activation is read, for its frequencies. */
  private callMessageOf(ipa: IpaMessage, trafficChannel: Lchan | null): RslMessage | null {
    const { connection, side, bytes, observed: now } = ipa;
    const kind = CALL_MESSAGES.get(bytes[RslAt.Type]);
    if (!kind || (!trafficChannel && kind.type !== 'activate')) return null;
    const { type } = kind;
    if ((type === 'facch-downlink' || type === 'facch-uplink') && !isOnMainLink(bytes)) return null;

    const btsSide = kind.fromBts ? side : 1 - side;
    const link = this.linkOf(ipa, btsSide);
    const timeslot = bytes[RslAt.ChannelNumber] & ChannelNumberMask.Timeslot;
    const lchan = trafficChannel ?? { timeslot, subchannel: 0, rate: 'full' };
    const message = draftMessage(now, link, type, lchan);
    const station = type === 'activate' ? connection.stationOf(btsSide) : null;
    readElements(
      message,
      rslElements(bytes, 0, bytes.length),
      connection.addresses[side],
      station?.cellChannels ?? null,
    );
    station?.completeActivation(message);
    return message;
  }

  private reportStep(ipa: IpaMessage, message: RslMessage | null): void {
    const { connection, side, bytes, observed } = ipa;
    const wireType = bytes[RslAt.Type];
    const isFromBts = IS_FROM_BTS.get(wireType);
    const step = isFromBts === undefined ? null : readRslStep(bytes, message ?? {});
    if (!step) return;
    const btsSide = isFromBts ? side : 1 - side;
    const link = this.linkOf(ipa, btsSide);
    this.state.sink.connection?.({
      packet: observed.packet,
      time: observed.time,
      file: observed.file,
      place: { link, site: connection.stationKey(btsSide), arfcn: null, channelNumber: bytes[RslAt.ChannelNumber] },
      step,
      isFromMobile: wireType === RslType.DataIndication || wireType === RslType.EstablishIndication,
      isInitial: wireType === RslType.EstablishIndication && step.type === 'request',
    });
  }

  /** System information starts with its pseudo length, though some BSCs leave that out for the SACCH. */
  private reportCell(ipa: IpaMessage): void {
    const block = elementOf(ipa.bytes, RslTag.FullBcch) ?? elementOf(ipa.bytes, RslTag.Layer3);
    const options = block && (readCellOptions(block, 1, block.length) ?? readCellOptions(block, 0, block.length));
    if (!options) return;
    const btsSide = 1 - ipa.side;
    const site = ipa.connection.stationKey(btsSide);
    this.state.sink.cell?.({ link: this.linkOf(ipa, btsSide), site, arfcn: null, arfcns: [], ...options });
  }

  private linkOf({ connection, stream }: IpaMessage, btsSide: number): RslLink {
    return connection.links.get(stream) ?? this.addLink(connection, btsSide, stream);
  }

  private addLink(connection: IpaConnection, btsSide: number, stream: number): RslLink {
    const station = connection.stationOf(btsSide);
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

function holdsIdentity(message: Uint8Array): boolean {
  const type = message[RslAt.Type];
  if (type === RslType.Paging) return true;
  const layer3 = type <= RslType.EstablishIndication ? elementOf(message, RslTag.Layer3) : null;
  return layer3 !== null && namesAnybody(layer3, 0, layer3.length);
}

/** TS 48.058 §8.4.1, §8.4.6 and §8.4.9. */
function holdsKey(message: Uint8Array): boolean {
  const type = CALL_MESSAGES.get(message[RslAt.Type])?.type;
  if (type !== 'activate' && type !== 'encrypt' && type !== 'modify') return false;
  for (const element = rslElements(message, 0, message.length); element.next();) {
    if (element.tag === RslTag.Encryption && readCipher(element)?.algorithm) return true;
  }
  return false;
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
