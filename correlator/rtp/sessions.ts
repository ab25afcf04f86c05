import type { Endpoint, MediaOffer, PayloadFormat } from '../../dissectors/events';
import type { StreamRecording, StreamSession } from './stream-recording';
import { endpointText } from '../phrases';
import type { Binding, CallRegistry, StreamStart } from '../signalling/call-registry';
import { type Claim, claimKey, type PacketRange } from '../signalling/claims';
import { type Dialog, Dialogs } from '../signalling/dialogs';
import { type Connection, Gateways } from '../signalling/gateways';
import { channelFormat, offeredFormat, type SignalledFormat } from '../signalling/signalled-format';
import type { Span, Stops } from '../signalling/stops';

/** The MGCP connections that a stream leaves and enters. */
interface GatewayEnds {
  readonly from: Connection | undefined;
  readonly into: Connection | undefined;
  readonly isFromPeer: boolean;
}

const NO_GATEWAY: GatewayEnds = { from: undefined, into: undefined, isFromPeer: false };
const NO_LEGS: readonly string[] = [];

/** What RSL, SIP and MGCP together say of each stream. */
export class Sessions {
  readonly dialogs = new Dialogs();
  readonly gateways: Gateways;

  constructor(
    private readonly registry: CallRegistry,
    onHandedOut: (endpoint: Endpoint, circuit: number | undefined) => void,
  ) {
    this.gateways = new Gateways(onHandedOut);
  }

  knowsCircuit(receiver: Endpoint, circuit: number): boolean {
    const key = claimKey(receiver, circuit);
    const claim = this.gateways.local.latest(key) ?? this.gateways.remote.latest(key);
    return claim !== undefined || this.registry.knowsCircuit(receiver, circuit);
  }

  /** What a payload type of an RTP stream should hold by now. */
  formatOf(stream: StreamStart, payloadType: number): SignalledFormat {
    const range = { firstPacket: stream.firstPacket, lastPacket: Infinity };
    // The receiver's word counts. The sender's stands in where only that was captured.
    const offers = this.offersAt(stream.sourceKey, range).concat(this.offersAt(stream.destinationKey, range));
    const bySdp = offers.length > 0 ? formatOfferedIn(offers, payloadType) : null;
    const call = this.registry.bindingOfStream(stream)?.call;
    const byRsl = call ? channelFormat(call.proposed?.mode ?? call.current.mode) : null;
    return {
      format: byRsl === null || byRsl.codec === bySdp?.codec ? bySdp : byRsl,
      encryption: call?.usesSrtp ? 'optional' : (offers.at(-1)?.encryption ?? 'none'),
    };
  }

  /** The keys of the gateway endpoints that a stream leaves and enters. */
  gatewayLegsOf(recording: StreamRecording): readonly string[] {
    if (this.gateways.isSilent) return NO_LEGS;
    const { from, into } = this.gatewayEndsOf(recording);
    return [from?.leg, into?.leg].filter((leg) => leg !== undefined);
  }

  /** SIP or MGCP has set up one of its ends, and not yet taken it down. Null if neither knows them. */
  isKeptUp(recording: StreamRecording): boolean | null {
    if (this.gateways.isSilent && this.dialogs.ports.isEmpty) return null;
    const { flow, transport, ssrc, firstPacket } = recording;
    const keys = [flow.source, flow.destination].map((end) => claimKey(end, transport === 'osmux' ? ssrc : undefined));
    const claims = [this.dialogs.ports, this.gateways.local]
      .flatMap((ports) => keys.map((key): Claim<unknown> | undefined => ports.latest(key)))
      .filter((claim) => claim !== undefined && claim.endPacket > firstPacket);
    if (claims.length === 0) return null;
    return claims.some((claim) => claim?.endPacket === Infinity && claim.packet <= recording.lastPacket);
  }

  forgetBefore(packet: number): void {
    for (const claims of [this.dialogs.ports, this.gateways.local, this.gateways.remote]) claims.forgetBefore(packet);
  }

  describe(recordings: readonly StreamRecording[]): void {
    const found = recordings.map((recording) => {
      return { recording, binding: this.registry.bindingOfStream(recording), ends: this.gatewayEndsOf(recording) };
    });
    // A mobile's call rings or is held on the far side of its gateway too.
    const legStops = new Map<string | undefined, Set<Stops>>();
    for (const { binding, ends } of found) {
      const leg = (ends.from ?? ends.into)?.leg;
      if (binding && leg)
        legStops.set(leg, (legStops.get(leg) ?? new Set<Stops>()).add(binding.call.callControl.stops));
    }

    for (const { recording, binding, ends } of found) {
      const { from, into, isFromPeer } = ends;
      recording.gatewayLegs = { source: from?.leg ?? null, destination: into?.leg ?? null };
      recording.isFromOsmoMgw = from?.isOsmoMgw ?? false;
      if (from || isFromPeer) recording.senderRole = from ? 'gateway' : 'gateway-peer';
      const ofLegs = binding ? [] : [from, into].flatMap((connection) => [...(legStops.get(connection?.leg) ?? [])]);
      recording.session = this.sessionOf(recording, binding, ends, ofLegs);
    }
  }

  private sessionOf(
    recording: StreamRecording,
    binding: Binding | null,
    { from, into }: GatewayEnds,
    ofLegs: readonly Stops[],
  ): StreamSession {
    const receiversDialog = this.dialogs.ports.ownerOf(recording.destinationKey, recording);
    const dialog = receiversDialog ?? this.dialogs.ports.ownerOf(recording.sourceKey, recording);
    const call = binding?.call;
    const isUplink = binding?.direction === 'uplink';
    const along = isUplink ? call?.stops.uplink : call?.stops.downlink;
    const against = isUplink ? call?.stops.downlink : call?.stops.uplink;
    const ofBothWays = spansOf(dialog?.stops, call?.callControl.stops, ...ofLegs);
    const isConnectedByRsl = call !== undefined && call.hasConnectAck && call.gateway !== null;
    return {
      offers: recording.transport === 'rtp' ? this.offersAt(recording.destinationKey, recording) : [],
      dialog: dialog ?? null,
      isOfferedInSip: receiversDialog !== undefined,
      stops: spansOf(along, from?.sending, into?.receiving).concat(ofBothWays),
      returnStops: spansOf(against, from?.receiving, into?.sending).concat(ofBothWays),
      isSignalled: (call ?? dialog ?? from ?? into) !== undefined,
      isConnected: isConnectedByRsl || (dialog?.phase === 'answered' && dialog.hasRequest),
      upUntil:
        call?.lastReportFrom(recording.lastTime) ?? (dialog?.endsWith(recording.flow) ? dialog.endTime : -Infinity),
      missedEndpoint:
        recording.transport === 'rtp' ? missedEndpointOf(recording, receiverEndsOf(binding, dialog)) : null,
    };
  }

  /** The SDP of an endpoint in the call that has it during some packets, oldest first. */
  private offersAt(key: string, range: PacketRange): MediaOffer[] {
    const { local, remote } = this.gateways;
    const owner = this.dialogs.ports.ownerOf(key, range) ?? local.ownerOf(key, range) ?? remote.ownerOf(key, range);
    return owner?.offers.filter((offer) => endpointText(offer.endpoint) === key) ?? [];
  }

  private gatewayEndsOf(recording: StreamRecording): GatewayEnds {
    if (this.gateways.isSilent) return NO_GATEWAY;
    const { local, remote } = this.gateways;
    const { source, destination } = recording.flow;
    if (recording.transport === 'rtp') {
      return {
        from: local.ownerOf(recording.sourceKey, recording),
        into: local.ownerOf(recording.destinationKey, recording),
        isFromPeer: remote.ownerOf(recording.sourceKey, recording) !== undefined,
      };
    }
    // A circuit id is its receiver's. Where MGCP gives none for the peer, both ends use the gateway's.
    const circuit = recording.ssrc;
    const into = local.ownerOf(claimKey(destination, circuit), recording);
    const from = this.knowsCircuit(destination, circuit)
      ? remote.ownerOf(claimKey(destination, circuit), recording)
      : local.ownerOf(claimKey(source, circuit), recording);
    return { from, into, isFromPeer: into !== undefined };
  }
}

function spansOf(...all: (Stops | undefined)[]): Span[] {
  const spans: Span[] = [];
  for (const stops of all) if (stops) for (const span of stops.spans) spans.push(span);
  return spans;
}

/** The latest word on a payload type. */
function formatOfferedIn(offers: readonly MediaOffer[], payloadType: number): PayloadFormat | null {
  const listed = offers.flatMap(({ formats }) => formats).findLast((format) => format.payloadType === payloadType);
  return listed ? offeredFormat(listed) : null;
}

/** Every port that signalling has named for a stream's receiver, oldest first. SIP's list has the sender's too. */
function receiverEndsOf(binding: Binding | null, dialog: Dialog | undefined): readonly Endpoint[] {
  if (binding) return binding.call.endpoints[binding.direction === 'uplink' ? 'gateway' : 'bts'];
  return dialog?.offers.map(({ endpoint }) => endpoint) ?? [];
}

/** Another address may be a NAT's, so only another port at the same address counts. */
function missedEndpointOf({ flow }: StreamRecording, named: readonly Endpoint[]): Endpoint | null {
  let missed: Endpoint | null = null;
  for (const end of named) {
    const isSender = end.address === flow.source.address && end.port === flow.source.port;
    if (end.address !== flow.destination.address || isSender) continue;
    if (end.port === flow.destination.port) return null;
    missed = end;
  }
  return missed;
}
