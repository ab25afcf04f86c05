import type { Flow, Observed, OfferedFormat, PayloadFormat } from '../../dissectors/events';
import type { StreamOverride } from '../options';
import type { BlockPool } from './block-pool';
import { FrameLog } from './frame-log';

const NO_LEGS = { source: null, destination: null };

/** What the streaming pass keeps of one RTP stream or Osmux circuit. */
export abstract class StreamRecording {
  readonly log: FrameLog;
  readonly formats = new Map<number, PayloadFormat>();
  readonly file: number;
  readonly firstPacket: number;
  readonly firstTime: number;
  lastPacket = 0;
  lastTime = 0;
  packets = 0;
  /** Every row has been logged in rising order of sequence number, and none twice. */
  isOrdered = true;
  /** The payload type that carries the speech, and what SDP says of it. */
  payloadType = 0;
  offer: OfferedFormat | undefined;
  /** By MGCP: its source is a port that a gateway announced, or one that a gateway was given as its remote end. */
  senderRole: 'gateway' | 'gateway-peer' | null = null;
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
    this.file = first.file;
    this.firstPacket = first.packet;
    this.firstTime = first.time;
  }

  get format(): PayloadFormat {
    return this.formats.get(this.payloadType) ?? { codec: 'unknown', packing: null };
  }

  /** Logs what is still held back, and tells whether this was a stream at all. */
  abstract finish(): boolean;

  protected count(packet: Observed): void {
    this.packets++;
    this.lastPacket = packet.packet;
    this.lastTime = packet.time;
  }
}
