// The layer 3 in GSMTAP's frames: system information, paging, and the messages of each data link.
import type { Carrier, ChannelPlace, ConnectionStep } from '../../events';
import type { CaptureState } from '../../reading/capture-state';
import { FrameType, frameTypeOf, informationOf, isOnSignallingLink, LapdmAt, LapdmReceiver } from '../lapdm/protocol';
import { readCellOptions } from '../layer3/cell-options';
import { readConnectionStep } from '../layer3/connection-steps';
import { namesAnybody } from '../layer3/identities';
import { channelNumberOf } from '../layer3/rr-elements';
import { readAssignment, readCellChannels } from '../layer3/rr-messages';
import { GsmtapChannel, type GsmtapHeader } from './header';

/** The cells that one host has shown. */
export class SenderCells {
  /** From the latest SYSTEM INFORMATION TYPE 1, and the same by the ARFCN of each BCCH. */
  private latest: readonly number[] | null = null;
  private readonly byBeacon = new Map<number, readonly number[]>();

  constructor(readonly host: string) {}

  add(beacon: number, arfcns: readonly number[]): void {
    this.latest = arfcns;
    this.byBeacon.set(beacon, arfcns);
  }

  holding(arfcn: number): readonly number[] | undefined {
    return this.byBeacon.get(arfcn) ?? [...this.byBeacon.values()].find((cell) => cell.includes(arfcn));
  }

  likeliestFor(arfcn: number): readonly number[] | null {
    return this.holding(arfcn) ?? this.latest;
  }
}

/** Each method reads the payload of the packet whose header is in `header`. */
export class GsmtapSignalling {
  private readonly dataLinks = new Map<number, LapdmReceiver>();

  constructor(
    private readonly state: CaptureState,
    private readonly header: GsmtapHeader,
  ) {}

  /** A message of a common channel or a SACCH, or one that a handset tracer gives without its channel. */
  readMessage(bytes: Uint8Array, start: number, end: number, cells: SenderCells): void {
    const { sink } = this.state;
    const { arfcn, uplink } = this.header;
    this.noteIdentities(bytes.subarray(start, end));
    if (uplink) return;
    const cell = readCellChannels(bytes, start, end);
    if (cell) return cells.add(arfcn, cell);
    const options = readCellOptions(bytes, start, end);
    if (options) sink.cell?.({ link: null, site: cells.host, arfcn, arfcns: cells.holding(arfcn) ?? [], ...options });
    else this.reportAssignment(bytes.subarray(start, end), cells, null);
  }

  /** A LAPDm frame of a dedicated channel. */
  readFrame(bytes: Uint8Array, frame: number, end: number, cells: SenderCells, carrier: Carrier): void {
    const { header } = this;
    const type = frameTypeOf(bytes, frame);
    if (header.isSacch && type === FrameType.UnnumberedInformation) {
      if (!header.uplink) this.readMessage(bytes, frame + LapdmAt.Information, end, cells);
      return;
    }
    if (type !== FrameType.Information && type !== FrameType.Sabm && type !== FrameType.Acknowledge) return;
    const information = informationOf(bytes, frame, end);
    if (information === null) return;
    if (header.isSacch || !isOnSignallingLink(bytes, frame)) return this.noteIdentities(information);

    if (type === FrameType.Information) return this.readSegment(bytes, frame, cells, carrier);
    for (const uplink of [true, false]) this.dataLinks.get(this.linkKey(carrier, uplink))?.restart();
    this.noteIdentities(information);
    // The BTS echoes the mobile's first message, so the downlink alone shows it too.
    if (information.length > 0) this.readDedicated(information, cells, true);
    else this.report({ type: 'link-up' }, cells, true, false);
  }

  private noteIdentities(message: Uint8Array, packets: readonly number[] = [this.state.now.packet]): void {
    if (!namesAnybody(message, 0, message.length)) return;
    for (const packet of packets) this.state.sink.identity?.(packet);
  }

  private linkKey(carrier: Carrier, uplink: boolean): number {
    return (carrier.id * 256 + this.channelNumber) * 2 + Number(uplink);
  }

  private get channelNumber(): number {
    const { rate, channel, timeslot, subSlot } = this.header;
    return channelNumberOf(rate ?? (channel === GsmtapChannel.Sdcch4 ? 'sdcch4' : 'sdcch8'), subSlot, timeslot);
  }

  private placeOf({ host }: SenderCells): ChannelPlace {
    return { link: null, site: host, arfcn: this.header.arfcn, channelNumber: this.channelNumber };
  }

  private readSegment(bytes: Uint8Array, frame: number, cells: SenderCells, carrier: Carrier): void {
    const { now, reassemblies } = this.state;
    const key = this.linkKey(carrier, this.header.uplink);
    const link = this.dataLinks.get(key) ?? new LapdmReceiver();
    this.dataLinks.set(key, link);
    const message = link.add(bytes, frame, now.packet);
    if (message === null) return;
    if (link.packets.length > 1) reassemblies.keepMessage(now.packet, { bytes: message, packets: link.packets });
    this.noteIdentities(message, link.packets);
    this.readDedicated(message, cells, false);
  }

  private readDedicated(message: Uint8Array, cells: SenderCells, isInitial: boolean): void {
    const isFromMobile = isInitial || this.header.uplink;
    const step = readConnectionStep(message, isFromMobile);
    if (step) this.report(step, cells, isFromMobile, isInitial);
    if (!isFromMobile) this.reportAssignment(message, cells, this.placeOf(cells));
  }

  private report(step: ConnectionStep, cells: SenderCells, isFromMobile: boolean, isInitial: boolean): void {
    this.state.sink.connection?.({ ...this.state.now, place: this.placeOf(cells), step, isFromMobile, isInitial });
  }

  private reportAssignment(message: Uint8Array, cells: SenderCells, sentOn: ChannelPlace | null): void {
    const assigned = readAssignment(message, 0, message.length, cells.likeliestFor(this.header.arfcn));
    if (assigned) this.state.sink.assignment({ ...this.state.now, ...assigned, ...(sentOn && { sentOn }) });
  }
}
