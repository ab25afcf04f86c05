import { copyOf } from '../../bytes';
import { type Carriers, emptyBurst, stamp } from '../../carriers';
import { BitFormat, type Endpoint, type EventSink, type Flow, type Observed } from '../../events';
import { LIMITS } from '../../limits';
import type { Cursor } from '../../network/cursor';
import { conversationKey } from '../../network/flows';
import type { CaptureState } from '../../reading/capture-state';
import { DatagramOutcome, type DatagramReader } from '../../reading/definition';
import { HYPERFRAME } from '../../um/multiframe';
import { readControl } from './control';
import { TrxLink } from './link';
import { TRANSMIT_HEADER, TrxdPdu } from './pdu';
import { BTS_BASE_PORT, DRIVER_PORT_OFFSET, PHONE_BASE_PORT, trxAbove } from './ports';

/** Two datagrams this close in frame number confirm TRXD on an unknown port: several SACCH periods. */
const CONFIRMING_FRAMES = 416;

function nextPort({ address, port }: Endpoint): Endpoint {
  return { address, port: port + 1 };
}

interface Direction {
  readonly link: TrxLink;
  readonly fromTransceiver: boolean;
}

/** A datagram on an unknown port that waits for a second to confirm it. */
interface Candidate extends Observed {
  readonly bytes: Uint8Array;
  readonly frameNumber: number;
  readonly timeslot: number;
}

/** Finds the TRXD links of a capture, and reports their bursts. */
export class TrxReader implements DatagramReader {
  /** The last PDU read. */
  readonly pdu = new TrxdPdu();
  private readonly burst = emptyBurst();
  private readonly links = new Map<string, TrxLink>();
  private readonly directions = new WeakMap<Flow, Direction>();
  private readonly candidates = new Map<Flow, Candidate>();
  /** The source ports of clock indications, by address. */
  private readonly basePorts = new Map<string, Set<number>>();
  private readonly sink: EventSink;
  private readonly now: Observed;
  private readonly carriers: Carriers;
  private readonly dataPorts: readonly number[];

  constructor({ sink, now, carriers, ports }: CaptureState) {
    this.sink = sink;
    this.now = now;
    this.carriers = carriers;
    this.dataPorts = ports.trxd;
  }

  /** Undefined for a flow that has not been recognised as TRXD. */
  directionOf(flow: Flow): Direction | undefined {
    return this.directions.get(flow);
  }

  mayCarrySpeech({ sourcePort, destinationPort }: Cursor): boolean {
    return this.isTransceiverPort(sourcePort) || this.isTransceiverPort(destinationPort);
  }

  private isTransceiverPort(port: number): boolean {
    return this.dataPorts.includes(port) || trxAbove(BTS_BASE_PORT, port) >= 0 || trxAbove(PHONE_BASE_PORT, port) >= 0;
  }

  readControl(cursor: Cursor, flow: Flow): DatagramOutcome {
    if (cursor.missing > 0) return DatagramOutcome.Read;
    const message = readControl(cursor.bytes, cursor.offset, cursor.end);
    const { source, destination } = flow;
    if (message.verb === 'CLOCK') {
      this.basePorts.set(source.address, (this.basePorts.get(source.address) ?? new Set<number>()).add(source.port));
    } else if (message.type === 'CMD') {
      this.linkBetween(nextPort(destination), nextPort(source))?.control(message);
    } else if (message.type === 'RSP') {
      this.linkBetween(nextPort(source), nextPort(destination))?.control(message);
    }
    return DatagramOutcome.Read;
  }

  read(cursor: Cursor, flow: Flow): DatagramOutcome {
    const { now } = this;
    const { bytes, offset, end, missing } = cursor;
    const direction = this.directions.get(flow) ?? this.learn(cursor, flow, now);
    if (direction && this.report(bytes, offset, end, missing, direction, now)) {
      return missing === 0 ? DatagramOutcome.HeaderFilled : DatagramOutcome.Read;
    }
    return this.candidates.has(flow) ? DatagramOutcome.Undecided : DatagramOutcome.Refused;
  }

  private report(
    bytes: Uint8Array,
    start: number,
    end: number,
    missing: number,
    direction: Direction,
    now: Observed,
  ): boolean {
    const { pdu, burst } = this;
    const { link, fromTransceiver } = direction;
    if (!pdu.parseFirst(bytes, start, end, missing, fromTransceiver)) return false;
    stamp(burst, now);
    const isPhone = link.isDrivenByPhone(pdu);
    burst.uplink = link.isUplink(pdu);
    burst.frameNumber = pdu.frameNumber;
    burst.everySlotReported = fromTransceiver && pdu.version > 0;
    burst.format = fromTransceiver ? BitFormat.Unsigned : BitFormat.Hard;
    // Comparing is quicker than storing a new array again.
    if (burst.bytes !== bytes) burst.bytes = bytes;
    do {
      // A VAMOS shadow burst belongs to a second call in the same slot.
      const carrier = pdu.end > end || pdu.isShadow ? null : link.carrierOf(pdu.trx);
      if (carrier === null) continue;
      carrier.isPhone = isPhone;
      burst.carrier = carrier;
      burst.timeslot = pdu.timeslot;
      burst.type = pdu.type;
      burst.level = fromTransceiver ? 0 - pdu.level : 0;
      burst.start = pdu.bitsAt;
      this.sink.burst(burst);
    } while (pdu.parseNext(bytes, end));
    return true;
  }

  private learn(cursor: Cursor, flow: Flow, now: Observed): Direction | null {
    const { pdu } = this;
    const { bytes, offset, end, missing } = cursor;
    const { source, destination } = flow;
    const isWhole = missing === 0 && pdu.recognise(bytes, offset, end);
    const saysTooLittle = missing > 0 || end - offset === TRANSMIT_HEADER;
    if (!isWhole && !(saysTooLittle && this.hasUsualPorts(flow))) return null;

    const known = this.links.get(conversationKey(source, destination));
    const fromTransceiver = this.comesFromTransceiver(flow, known, isWhole && pdu.fromTransceiver);
    const earlier = this.candidates.get(flow);
    if (!known && !this.hasUsualPorts(flow) && !(earlier && this.follows(earlier))) {
      if (this.candidates.size >= LIMITS.carriers) this.candidates.clear();
      const { frameNumber, timeslot } = pdu;
      this.candidates.set(flow, { ...now, bytes: copyOf(bytes, offset, end), frameNumber, timeslot });
      return null;
    }

    const link = fromTransceiver ? this.linkBetween(source, destination) : this.linkBetween(destination, source);
    if (!link) return null;
    const direction = { link, fromTransceiver };
    this.directions.set(flow, direction);
    this.candidates.delete(flow);
    if (earlier) this.report(earlier.bytes, 0, earlier.bytes.length, 0, direction, earlier);
    return direction;
  }

  private hasUsualPorts({ source, destination }: Flow): boolean {
    return this.isTransceiverPort(source.port) || this.isTransceiverPort(destination.port);
  }

  private comesFromTransceiver({ source, destination }: Flow, link: TrxLink | undefined, byContent: boolean): boolean {
    if (link) return link.transceiver.port === source.port && link.transceiver.address === source.address;
    if (this.dataPorts.includes(source.port) !== this.dataPorts.includes(destination.port)) {
      return this.dataPorts.includes(source.port);
    }
    const lowerPort = Math.min(source.port, destination.port);
    const isUsualPair = Math.abs(source.port - destination.port) === DRIVER_PORT_OFFSET;
    return isUsualPair && this.isTransceiverPort(lowerPort) ? source.port === lowerPort : byContent;
  }

  private follows(earlier: Candidate): boolean {
    const frames = (this.pdu.frameNumber - earlier.frameNumber + HYPERFRAME) % HYPERFRAME;
    return frames === 0 ? this.pdu.timeslot !== earlier.timeslot : frames <= CONFIRMING_FRAMES;
  }

  private linkBetween(transceiver: Endpoint, driver: Endpoint): TrxLink | undefined {
    const key = conversationKey(transceiver, driver);
    if (!this.links.has(key) && this.links.size <= LIMITS.carriers) {
      this.links.set(key, new TrxLink(transceiver, driver, this.carriers, (endpoint) => this.trxByPort(endpoint)));
    }
    return this.links.get(key);
  }

  /** By the user's list, else the nearest clock port below, else a base port that is a round hundred. */
  private trxByPort({ address, port }: Endpoint): number {
    if (this.dataPorts.includes(port)) return this.dataPorts.indexOf(port);
    const byClock = [...(this.basePorts.get(address) ?? [])].map((base) => trxAbove(base, port));
    const counted = byClock.filter((trx) => trx >= 0);
    return counted.length > 0 ? Math.min(...counted) : Math.max(0, trxAbove(port - (port % 100), port));
  }
}
