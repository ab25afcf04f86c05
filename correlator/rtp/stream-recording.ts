import type { Endpoint, Flow, MediaOffer, Observed, PayloadFormat } from '../../dissectors/events';
import type { StreamOverride } from '../options';
import { endpointText } from '../phrases';
import type { Dialog } from '../signalling/dialogs';
import type { Span } from '../signalling/stops';
import type { BlockPool } from './block-pool';
import { FrameLog } from './frame-log';

/** What signalling says of a stream. */
export interface StreamSession {
  /** Its receiver's SDP, oldest first. */
  readonly offers: readonly MediaOffer[];
  readonly isOfferedInSip: boolean;
  readonly dialog: Dialog | null;
  /** When it need not flow: ringing, hold, clearing. In no order, and they may overlap. */
  readonly stops: readonly Span[];
  /** The same for the opposite direction. */
  readonly returnStops: readonly Span[];
  /** RSL, SIP or MGCP names one of its ends. */
  readonly isSignalled: boolean;
  /** Messages of both ends connect the call, so the tap sees both ways. */
  readonly isConnected: boolean;
  /** The last time at which signalling shows the call up, with these ends; -Infinity if it shows none. */
  readonly upUntil: number;
  /** Signalling names this port of the receiver's address, and the stream goes to another. */
  readonly missedEndpoint: Endpoint | null;
}

/** The format of a stream's speech from a packet on. */
export interface FormatUse {
  readonly packet: number;
  readonly time: number;
  readonly payloadType: number;
  readonly format: PayloadFormat;
}

const NO_SESSION: StreamSession = {
  offers: [],
  isOfferedInSip: false,
  dialog: null,
  stops: [],
  returnStops: [],
  isSignalled: false,
  isConnected: false,
  upUntil: -Infinity,
  missedEndpoint: null,
};
const UNKNOWN_FORMAT: PayloadFormat = { codec: 'unknown', packing: null };
const NO_LEGS = { source: null, destination: null };

/** What the streaming pass keeps of one RTP stream or Osmux circuit. */
export abstract class StreamRecording {
  readonly log: FrameLog;
  /** Its two endpoints as text. Kept, as signalling is asked about them again and again. */
  readonly sourceKey: string;
  readonly destinationKey: string;
  /** By payload type. The recordings that one stream is cut into share it. */
  formats = new Map<number, PayloadFormat>();
  readonly file: number;
  readonly firstPacket: number;
  readonly firstTime: number;
  lastPacket = 0;
  lastTime = 0;
  packets = 0;
  /** Counts also those that are held back until their format is known. */
  offeredPackets = 0;
  /** Every row has been logged in rising order of sequence number, and none twice. */
  isOrdered = true;
  /** The payload type that carries the speech at first. */
  payloadType = 0;
  /** Oldest first; empty for Osmux and for codecs that are not judged. */
  readonly formatUses: FormatUse[] = [];
  /** What signalling said that the speech would be. */
  signalledFormat: PayloadFormat | null = null;
  session = NO_SESSION;
  /** Streams of any codec that come back to this one's sender while it lasts. */
  opposites: readonly StreamRecording[] = [];
  /** Streams with another SSRC that reach its receiver between its first and its last packet. */
  insertions: readonly StreamRecording[] = [];
  /** The stream that goes on from this one in another codec. */
  successor: StreamRecording | null = null;
  /** By MGCP: its source is a port that a gateway announced, or one that a gateway was given as its remote end. */
  senderRole: 'gateway' | 'gateway-peer' | null = null;
  /** Its sender is an MGCP endpoint with a name of osmo-mgw's. */
  isFromOsmoMgw = false;
  /** Its sender also sends RTCP for it. */
  hasRtcp = false;
  /** The same packets under other addresses. */
  copies: readonly StreamRecording[] = [];
  /** Where an end is a gateway's: a key that all connections of that MGCP endpoint share during one call. */
  gatewayLegs: { readonly source: string | null; readonly destination: string | null } = NO_LEGS;

  constructor(
    readonly transport: 'rtp' | 'osmux',
    readonly flow: Flow,
    readonly ssrc: number,
    readonly override: StreamOverride,
    first: Observed,
    pool: BlockPool,
  ) {
    this.log = new FrameLog(first.time, pool);
    this.sourceKey = endpointText(flow.source);
    this.destinationKey = endpointText(flow.destination);
    this.file = first.file;
    this.firstPacket = first.packet;
    this.firstTime = first.time;
  }

  get format(): PayloadFormat {
    return this.formats.get(this.payloadType) ?? UNKNOWN_FORMAT;
  }

  /** Its receiver's latest SDP. */
  get offer(): MediaOffer | undefined {
    return this.session.offers.at(-1);
  }

  /** What has been logged shows that this is a stream at all. */
  abstract get isStream(): boolean;

  /** Logs what is still held back. */
  abstract finish(): void;

  protected count(packet: Observed): void {
    this.packets++;
    this.lastPacket = packet.packet;
    this.lastTime = packet.time;
  }
}
