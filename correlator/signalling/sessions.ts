import type { Endpoint, MediaOffer } from '../../dissectors/events';
import type { StreamRecording } from '../rtp/stream-recording';
import { endpointText } from '../words';
import type { CallRegistry } from './call-registry';
import { claimKey, type PacketRange } from './claims';
import { Dialogs } from './dialogs';
import { type Connection, Gateways } from './gateways';

/** The MGCP connections that a stream leaves and enters. */
interface GatewayEnds {
  readonly from: Connection | undefined;
  readonly into: Connection | undefined;
  readonly isFromPeer: boolean;
}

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

  /** The SDP of an endpoint in the call that has it during some packets, oldest first. */
  offersAt(endpoint: Endpoint, range: PacketRange): MediaOffer[] {
    const key = claimKey(endpoint);
    const { local, remote } = this.gateways;
    const owner = this.dialogs.ports.ownerOf(key, range) ?? local.ownerOf(key, range) ?? remote.ownerOf(key, range);
    return owner?.offers.filter((offer) => endpointText(offer.endpoint) === key) ?? [];
  }

  describe(recordings: readonly StreamRecording[]): void {
    for (const recording of recordings) {
      const { from, into, isFromPeer } = this.gatewayEndsOf(recording);
      recording.gatewayLegs = { source: from?.leg ?? null, destination: into?.leg ?? null };
      if (from || isFromPeer) recording.senderRole = from ? 'gateway' : 'gateway-peer';
    }
  }

  private gatewayEndsOf(recording: StreamRecording): GatewayEnds {
    const { local, remote } = this.gateways;
    const { source, destination } = recording.flow;
    if (recording.transport === 'rtp') {
      return {
        from: local.ownerOf(claimKey(source), recording),
        into: local.ownerOf(claimKey(destination), recording),
        isFromPeer: remote.ownerOf(claimKey(source), recording) !== undefined,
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
