import type {
  Assignment,
  Endpoint,
  Flow,
  Lchan,
  RslLink,
  RslMessage,
  UplinkMeasurement,
} from '../../dissectors/events';
import { TIMESLOTS } from '../../dissectors/um/multiframe';
import { addTo } from '../grouping';
import type { Measurement } from '../model';
import { endpointText } from '../phrases';
import { CellSettings } from './cell-settings';
import { claimKey } from './claims';
import { Connections } from './connections';
import { LchanCall } from './lchan-call';

interface Claim {
  readonly call: LchanCall;
  readonly packet: number;
  readonly endpointIs: 'bts' | 'gateway';
}

export interface Binding {
  readonly call: LchanCall;
  readonly direction: 'uplink' | 'downlink';
  /** RSL names the stream's end at the BTS, and not only the gateway's. */
  readonly isByBtsEnd: boolean;
}

/** What ties a recorded stream to a call. */
export interface StreamStart {
  readonly flow: Flow;
  readonly sourceKey: string;
  readonly destinationKey: string;
  readonly transport: 'rtp' | 'osmux';
  readonly ssrc: number;
  readonly firstPacket: number;
}

/** The call that had an endpoint when a stream began. Failing that the next, as packets may outrun signalling. */
function claimantOf(
  claims: readonly Claim[] | undefined,
  endpointIs: Claim['endpointIs'],
  firstPacket: number,
): LchanCall | null {
  if (claims === undefined) return null;
  let claimant: LchanCall | null = null;
  for (const claim of claims) {
    if (claim.endpointIs !== endpointIs || claim.call.endPacket <= firstPacket) continue;
    if (claimant === null || claim.packet <= firstPacket) claimant = claim.call;
  }
  return claimant;
}

/** Spelled out, because a spread is slow and these are most of RSL. */
function measurementOf(measured: UplinkMeasurement, time: number, packet: number): Measurement {
  const { rxLevFull, rxLevSub, rxQualFull, rxQualSub, downlinkDtxUsed, uplinkDtxUsed } = measured;
  return { rxLevFull, rxLevSub, rxQualFull, rxQualSub, downlinkDtxUsed, uplinkDtxUsed, time, packet };
}

/** Follows RSL, and assignments seen in GSMTAP: which call is on which lchan, and which RTP endpoints are its own. */
export class CallRegistry {
  readonly links = new Set<RslLink>();
  readonly connections = new Connections();
  readonly cells = new CellSettings();
  /** Running calls, by timeslot. */
  readonly active: LchanCall[][] = Array.from({ length: TIMESLOTS }, () => []);
  /** By timeslot: rises whenever a receiver there may need other settings. */
  private readonly revisions = new Uint32Array(TIMESLOTS);
  private readonly awaitingFrequencies = new Array<LchanCall | null>(TIMESLOTS).fill(null);
  private readonly claims = new Map<string, Claim[]>();
  private readonly claimedKeys = new Map<LchanCall, string[]>();

  constructor(
    private readonly onEndpointReused: (endpoint: Endpoint, circuit: number | undefined) => void,
    private readonly onBegun: (call: LchanCall) => void,
  ) {}

  rsl(message: RslMessage): void {
    const { link, lchan, type } = message;
    this.links.add(link);

    const running = type === 'activate' ? null : this.runningOn(link, lchan);
    if (type === 'release-ack' || type === 'activate-nack') {
      running?.rslPackets.push(message.packet);
      if (running) this.end(running, message.packet);
    } else if (running && running.stay === this.connections.onLink(link, lchan, message.time)) {
      this.update(running, message);
    } else if (type !== 'release' && type !== 'disconnect' && type !== 'connection-failure') {
      // Any other message shows a call, even if the capture began after its activation.
      const overlapping = this.active[lchan.timeslot].filter((call) => call.link === link && call.overlaps(lchan));
      for (const call of overlapping) this.end(call, message.packet);
      const stay = this.connections.onLink(link, lchan, message.time);
      this.update(this.begin(new LchanCall(link, lchan, message, stay)), message);
    }
  }

  otherRsl({ link, lchan, packet }: Pick<RslMessage, 'link' | 'lchan' | 'packet'>): void {
    this.active[lchan.timeslot].find((call) => call.link === link && call.overlaps(lchan))?.rslPackets.push(packet);
  }

  assignment(assignment: Assignment): void {
    const { lchan, arfcn, hopping, multiRate, time, sentOn } = assignment;
    const known = this.active[lchan.timeslot].filter(
      (call) => call.overlaps(lchan) && (call.arfcn === null || arfcn === null || call.arfcn === arfcn),
    );
    if (known.some((call) => call.link !== null)) return;
    const stay = sentOn ? this.connections.assignedOn(sentOn) : null;
    const isNewMobile = (call: LchanCall): boolean =>
      Boolean(stay?.origin) && stay?.connection !== call.stay?.connection;
    let call = known.find((candidate) => candidate.lchan.rate === lchan.rate && !isNewMobile(candidate));
    if (call) {
      call.edgeTimes.push(time);
    } else {
      for (const other of known) this.end(other);
      call = this.begin(new LchanCall(null, lchan, assignment, stay));
    }
    call.arfcn = arfcn ?? call.arfcn;
    call.hopping = hopping ?? call.hopping;
    call.apply(time, null, multiRate);
    this.revisions[lchan.timeslot]++;
  }

  /** A hopping call's frequencies may become known only from the assignment that follows its activation. */
  revisionOf(timeslot: number): number {
    const waiting = this.awaitingFrequencies[timeslot];
    if (waiting !== null && waiting.hopping?.arfcns) {
      this.awaitingFrequencies[timeslot] = null;
      this.revisions[timeslot]++;
    }
    return this.revisions[timeslot];
  }

  /** Something has been learnt that bears on every timeslot. */
  revise(): void {
    this.revisions.forEach((revision, timeslot) => (this.revisions[timeslot] = revision + 1));
  }

  end(call: LchanCall, packet = Infinity): void {
    const { timeslot } = call.lchan;
    call.endPacket = packet;
    call.hasEnded = true;
    this.active[timeslot] = this.active[timeslot].filter((other) => other !== call);
    this.revisions[timeslot]++;
  }

  /** The call has been judged. */
  forget(call: LchanCall): void {
    if (!call.hasEnded) this.end(call);
    for (const key of this.claimedKeys.get(call) ?? []) {
      const others = (this.claims.get(key) ?? []).filter((claim) => claim.call !== call);
      if (others.length > 0) this.claims.set(key, others);
      else this.claims.delete(key);
    }
    this.claimedKeys.delete(call);
  }

  /** The call that a stream belongs to. The BTS's own endpoint says most, as a gateway's may serve another leg too. */
  bindingOfStream(stream: StreamStart): Binding | null {
    if (this.claims.size === 0) return null;
    const { flow, transport, ssrc, firstPacket } = stream;
    // An Osmux circuit id is chosen by the end that receives it.
    const atSource = transport === 'osmux' ? undefined : this.claims.get(stream.sourceKey);
    const uplink = claimantOf(atSource, 'bts', firstPacket);
    if (uplink) return { call: uplink, direction: 'uplink', isByBtsEnd: true };
    const destinationKey = transport === 'osmux' ? claimKey(flow.destination, ssrc) : stream.destinationKey;
    const atDestination = this.claims.get(destinationKey);
    const downlink = claimantOf(atDestination, 'bts', firstPacket);
    if (downlink) return { call: downlink, direction: 'downlink', isByBtsEnd: true };

    const into = claimantOf(atDestination, 'gateway', firstPacket);
    if (into?.link?.btsAddress === flow.source.address) return { call: into, direction: 'uplink', isByBtsEnd: false };
    const from = claimantOf(atSource, 'gateway', firstPacket);
    if (from?.link?.btsAddress !== flow.destination.address) return null;
    return { call: from, direction: 'downlink', isByBtsEnd: false };
  }

  knowsCircuit(receiver: Endpoint, circuit: number): boolean {
    return this.claims.has(claimKey(receiver, circuit));
  }

  private runningOn(link: RslLink, lchan: Lchan): LchanCall | null {
    for (const call of this.active[lchan.timeslot]) {
      if (call.link === link && call.lchan.rate === lchan.rate && call.overlaps(lchan)) return call;
    }
    return null;
  }

  private begin(call: LchanCall): LchanCall {
    this.onBegun(call);
    this.active[call.lchan.timeslot].push(call);
    this.revisions[call.lchan.timeslot]++;
    return call;
  }

  private update(call: LchanCall, message: RslMessage): void {
    const { time, packet } = message;
    call.lastPacket = packet;
    call.rslPackets.push(packet);
    if (message.cipher) {
      call.cipher = message.cipher;
      this.revisions[call.lchan.timeslot]++;
    }
    if (message.progress) call.callControl.advance(time, message.progress, call.gateway !== null);
    switch (message.type) {
      case 'activate':
        call.activationTime = time;
        call.arfcn = message.arfcn ?? null;
        call.hopping = message.hopping ?? null;
        if (call.hopping?.arfcns === null) this.awaitingFrequencies[call.lchan.timeslot] = call;
        call.isHandover = message.isHandover ?? false;
        call.apply(time, message.mode ?? null, message.multiRate ?? null);
        break;
      case 'modify':
        call.proposed = { mode: message.mode ?? null, multiRate: message.multiRate ?? null };
        break;
      case 'modify-ack':
        if (call.proposed) call.apply(time, call.proposed.mode, call.proposed.multiRate);
        call.proposed = null;
        call.edgeTimes.push(time);
        this.revisions[call.lchan.timeslot]++;
        break;
      case 'modify-nack':
        call.proposed = null;
        break;
      case 'handover-detect':
        call.edgeTimes.push(time);
        break;
      case 'facch-uplink':
      case 'facch-downlink':
      case 'encrypt':
        call.control.facch.push(time);
        break;
      case 'measurement':
        if (message.measurement) call.measurements.push(measurementOf(message.measurement, time, packet));
        break;
      case 'connect':
      case 'connect-ack':
        if (message.payloadType !== undefined) call.payloadTypes.add(message.payloadType);
        this.connect(call, message);
        break;
    }
  }

  private connect(call: LchanCall, { type, endpoint, osmuxCircuit, ways, usesSrtp, packet, time }: RslMessage): void {
    call.hasConnectAck ||= type === 'connect-ack';
    call.usesSrtp ||= usesSrtp === true;
    if (ways && type === 'connect') {
      call.stops.uplink.set(time, !ways.sends);
      call.stops.downlink.set(time, !ways.receives);
    }
    if (!endpoint || endpoint.port === 0) return;
    const endpointIs = type === 'connect' ? 'gateway' : 'bts';
    if (endpointIs === 'gateway') {
      if (call.gateway && endpointText(call.gateway) !== endpointText(endpoint)) call.edgeTimes.push(time);
      call.gateway = endpoint;
    }
    call.endpoints[endpointIs].push(endpoint);
    const key = claimKey(endpoint, osmuxCircuit);
    const claims = this.claims.get(key) ?? [];
    const previous = claims.at(-1);
    if (previous?.call === call) return;
    if (previous && (endpointIs === 'bts' || osmuxCircuit !== undefined)) this.onEndpointReused(endpoint, osmuxCircuit);
    claims.push({ call, packet, endpointIs });
    this.claims.set(key, claims);
    addTo(this.claimedKeys, call, key);
  }
}
