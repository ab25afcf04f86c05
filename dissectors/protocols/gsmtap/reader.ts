import { emptyBurst, type KnownCarrier, NO_CARRIER, stamp } from '../../carriers';
import {
  BitFormat,
  BurstType,
  type Carrier,
  type ControlBlock,
  type EventSink,
  type Flow,
  type Observed,
  type OnAir,
  type VoiceFrame,
  VoiceType,
} from '../../events';
import type { Rate } from '../../frame';
import type { Cursor } from '../../network/cursor';
import type { CaptureState } from '../../reading/capture-state';
import { DatagramOutcome, type DatagramReader } from '../../reading/definition';
import { BURST_BITS } from '../../um/geometry';
import { isFillFrame, LapdmAt, SACCH_HEADER } from '../lapdm/protocol';
import { type CarriedInGsmtap, carriedInGsmtap } from './carried';
import { GSMTAP_PORT, GsmtapHeader, GsmtapType, looksLikeGsmtap, PACKED_BURST_BYTES } from './header';
import { hasSoftBits, SoftScale, unpackBurst, VoicePayload } from './payloads';
import { GsmtapSignalling, SenderCells } from './signalling';

/** On osmo-bts-virtual's air the BTS and its phones send from different hosts, to these groups. */
const VIRTUAL_UM_GROUPS: readonly string[] = ['239.193.23.1', '239.193.23.2'];
const MAC_BLOCK_BYTES = 23;
/** After so many frames of another codec, a single one without a type byte that reads as AMR does so by chance. */
const OTHER_CODEC_FRAMES = 2;

/** What one host's packets have shown so far. */
class Sender {
  /** By ARFCN. */
  readonly carriers: (KnownCarrier | undefined)[] = [];
  readonly softScale = new SoftScale();
  isSwapped = false;
  sendsAmr = false;

  constructor(readonly cells: SenderCells) {}
}

interface SenderOfFlow {
  readonly flow: Flow;
  readonly sender: Sender;
}

export class GsmtapReader implements DatagramReader {
  /** The last header read. */
  readonly header = new GsmtapHeader();
  /** By payload type. */
  readonly carried: ReadonlyMap<number, CarriedInGsmtap>;
  private readonly ports: ReadonlySet<number>;
  private readonly sink: EventSink;
  private readonly now: Observed;
  private readonly sendersByFlow = new WeakMap<Flow, SenderOfFlow>();
  /** Most captures have one flow of GSMTAP, or long runs of each. */
  private last: SenderOfFlow | null = null;
  private readonly sendersByHost = new Map<string, Sender>();
  private readonly signalling: GsmtapSignalling;
  /** By lchan and direction: how many voice frames in a row were not AMR. */
  private readonly otherCodecRuns = new Map<number, number>();
  private readonly voicePayload = new VoicePayload();
  private readonly unpacked = new Uint8Array(BURST_BITS);
  private readonly burst = emptyBurst();
  private readonly voice: VoiceFrame = { ...emptyBlock(), type: VoiceType.Amr, bytes: this.unpacked, start: 0, end: 0 };
  private readonly block: ControlBlock = { ...emptyBlock(), type: 'facch', isFill: false };

  constructor(private readonly state: CaptureState) {
    this.sink = state.sink;
    this.now = state.now;
    this.ports = new Set([GSMTAP_PORT, ...state.ports.gsmtap]);
    this.signalling = new GsmtapSignalling(state, this.header);
    this.carried = carriedInGsmtap(state);
  }

  recognise(cursor: Cursor): boolean {
    return looksLikeGsmtap(cursor.bytes, cursor.offset, cursor.end) || cursor.usesAnyPort(this.ports);
  }

  /** What a field tree needs to read a flow's packets as this pass did. */
  senderOf(flow: Flow): { readonly isSwapped: boolean; readonly sendsAmr: boolean } {
    return this.sendersByFlow.get(flow)?.sender ?? { isSwapped: false, sendsAmr: false };
  }

  /** A file without IP passes `NO_FLOW`. */
  read(cursor: Cursor, flow: Flow): DatagramOutcome {
    const { header } = this;
    const { bytes, end } = cursor;
    if (this.last?.flow !== flow) this.last = this.sendersByFlow.get(flow) ?? this.addSender(flow);
    const { sender } = this.last;
    if (!header.parse(bytes, cursor.offset, end, sender.isSwapped)) return DatagramOutcome.Malformed;
    if (cursor.missing === 0) this.readPayload(cursor, flow, sender);
    return DatagramOutcome.HeaderFilled;
  }

  private readPayload(cursor: Cursor, flow: Flow, sender: Sender): void {
    const { header } = this;
    const { bytes, end } = cursor;
    if (header.type === GsmtapType.Abis) {
      this.signalling.readMessage(bytes, header.payloadAt, end, sender.cells);
    } else if ((header.type === GsmtapType.Burst || header.type === GsmtapType.Um) && header.isOnAir) {
      sender.isSwapped = header.isSwapped;
      const carrier = this.carrierOf(sender, flow);
      if (carrier === null) return;
      if (header.type === GsmtapType.Burst) this.readBurst(bytes, end, sender, carrier);
      else this.readFrame(bytes, end, sender, carrier);
    } else {
      this.carried.get(header.type)?.read?.(cursor, header, flow);
    }
  }

  private addSender(flow: Flow): SenderOfFlow {
    const host = VIRTUAL_UM_GROUPS.includes(flow.destination.address) ? VIRTUAL_UM_GROUPS[0] : flow.source.address;
    const sender = this.sendersByHost.get(host) ?? new Sender(new SenderCells(host));
    this.sendersByHost.set(host, sender);
    const entry = { flow, sender };
    this.sendersByFlow.set(flow, entry);
    return entry;
  }

  private carrierOf(sender: Sender, flow: Flow): Carrier | null {
    const { arfcn, uplink } = this.header;
    const known = arfcn < sender.carriers.length ? sender.carriers[arfcn] : undefined;
    const carrier = known ?? this.addCarrier(sender, flow, arfcn);
    if (carrier && !uplink) carrier.host = flow.source.address;
    return carrier;
  }

  private addCarrier({ carriers }: Sender, flow: Flow, arfcn: number): KnownCarrier | null {
    const carrier = this.state.carriers.add('gsmtap', flow.source.address, null, arfcn);
    if (carrier) carriers[arfcn] = carrier;
    return carrier;
  }

  private place(event: OnAir, carrier: Carrier): void {
    stamp(event, this.now);
    event.carrier = carrier;
    event.timeslot = this.header.timeslot;
    event.uplink = this.header.uplink;
    event.frameNumber = this.header.frameNumber;
  }

  private placeOnChannel(event: VoiceFrame | ControlBlock, carrier: Carrier, rate: Rate): void {
    this.place(event, carrier);
    event.rate = rate;
    event.subchannel = rate === 'half' ? this.header.subSlot & 1 : 0;
  }

  private readBurst(bytes: Uint8Array, end: number, sender: Sender, carrier: Carrier): void {
    const { header, burst } = this;
    const start = header.payloadAt;
    const type = header.burstType(end - start);
    if (type === null) return;
    this.place(burst, carrier);
    burst.type = type;
    burst.level = header.level;
    burst.format = BitFormat.Hard;
    if (end - start < BURST_BITS) {
      if (end - start === PACKED_BURST_BYTES) unpackBurst(bytes, start, this.unpacked);
      burst.bytes = this.unpacked;
      burst.start = 0;
    } else {
      if (type === BurstType.Normal && hasSoftBits(bytes, start))
        burst.format = sender.softScale.formatOf(bytes, start);
      // Comparing is quicker than storing a new array again.
      if (burst.bytes !== bytes) burst.bytes = bytes;
      burst.start = start;
    }
    this.sink.burst(burst);
  }

  private readFrame(bytes: Uint8Array, end: number, sender: Sender, carrier: Carrier): void {
    const { header } = this;
    const { rate, payloadAt } = header;
    if (header.isVoice && rate) return this.readVoice(bytes, end, sender, carrier, rate);
    // The pseudo length comes first on a common channel.
    if (header.isCommon) return this.signalling.readMessage(bytes, payloadAt + 1, end, sender.cells);

    const frame = payloadAt + (header.isSacch ? SACCH_HEADER : 0);
    if (!header.isDedicated || frame + LapdmAt.Information > end || end - payloadAt > MAC_BLOCK_BYTES) return;
    if (rate) {
      this.placeOnChannel(this.block, carrier, rate);
      this.block.type = header.isSacch ? 'sacch' : 'facch';
      this.block.isFill = isFillFrame(bytes, frame);
      this.sink.control(this.block);
    }
    this.signalling.readFrame(bytes, frame, end, sender.cells, carrier);
  }

  private readVoice(bytes: Uint8Array, end: number, sender: Sender, carrier: Carrier, rate: Rate): void {
    const { voice, voicePayload } = this;
    const { payloadAt } = this.header;
    if (payloadAt >= end) return;
    this.placeOnChannel(voice, carrier, rate);
    const lane = ((carrier.id * 8 + voice.timeslot) * 2 + voice.subchannel) * 2 + Number(voice.uplink);
    const isRead = voicePayload.parse(bytes, payloadAt, end, rate, sender.sendsAmr);
    const isAmr = isRead && voicePayload.type >= VoiceType.Amr;
    const otherFrames = this.otherCodecRuns.get(lane) ?? 0;
    this.otherCodecRuns.set(lane, isAmr ? 0 : otherFrames + 1);
    const isChance = isAmr && otherFrames >= OTHER_CODEC_FRAMES && voicePayload.start === payloadAt;
    if (!(isChance ? voicePayload.parseClassic(bytes, payloadAt, end, rate) : isRead)) return;
    sender.sendsAmr ||= isAmr && !isChance;
    voice.type = voicePayload.type;
    voice.bytes = bytes;
    voice.start = voicePayload.start;
    voice.end = end;
    this.sink.voice(voice);
  }
}

function emptyBlock(): OnAir & { rate: Rate; subchannel: number } {
  const place = { carrier: NO_CARRIER, timeslot: 0, uplink: false, frameNumber: 0 };
  return { packet: 0, time: 0, file: 0, ...place, rate: 'full', subchannel: 0 };
}
