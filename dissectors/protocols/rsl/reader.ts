import type { RslLink } from '../../events';
import type { CaptureState } from '../../reading/capture-state';
import type { IpaMessage } from '../ipa/carried';
import type { IpaConnection } from '../ipa/connection';
import type { Station } from '../ipa/station';
import { trafficChannelOf } from '../layer3/rr-elements';
import { readAssignment, readCellChannels, readImmediateAssignment } from '../layer3/rr-messages';
import { OsmuxReader } from '../osmux/protocol';
import { type DraftMessage, readElements } from './call-message';
import { CALL_MESSAGES, RslAt, rslElements, RslMask, RslTag, RslType } from './messages';

/** Reports the messages about traffic channels. */
export class RslReader {
  private linkCount = 0;

  constructor(private readonly state: CaptureState) {}

  read({ connection, side, stream, bytes, observed: now }: IpaMessage): void {
    if (bytes.length <= RslAt.ChannelNumber || bytes[RslAt.Elements] !== RslTag.ChannelNumber) return;
    const wireType = bytes[RslAt.Type];
    if (
      wireType === RslType.DataRequest ||
      wireType === RslType.BcchInformation ||
      wireType === RslType.ImmediateAssign
    ) {
      readForMobile(bytes, connection.stationOf(1 - side));
    }
    const kind = CALL_MESSAGES.get(wireType);
    const lchan = kind && trafficChannelOf(bytes[RslAt.ChannelNumber]);
    if (!kind || !lchan) return;
    const { type } = kind;
    if ((type === 'facch-downlink' || type === 'facch-uplink') && !isOnMainLink(bytes)) return;

    const btsSide = kind.fromBts ? side : 1 - side;
    const link = connection.links.get(stream) ?? this.addLink(connection, btsSide, stream);
    const message: DraftMessage = { packet: now.packet, time: now.time, file: now.file, link, type, lchan };
    const station = type === 'activate' ? connection.stationOf(btsSide) : null;
    readElements(
      message,
      rslElements(bytes, 0, bytes.length),
      connection.addresses[side],
      station?.cellChannels ?? null,
    );
    station?.completeActivation(message);
    if (message.osmuxCircuit !== undefined && message.endpoint) {
      this.state.readerOf(OsmuxReader).ports.add(message.endpoint.port);
    }
    this.state.sink.rsl(message);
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
