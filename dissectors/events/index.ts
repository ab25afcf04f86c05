// What the streaming pass finds in packets. Events marked "reused" are valid only during the call.
import type { Burst, ControlBlock, VoiceFrame } from './air';
import type { CellOptions, ConnectionEvent } from './connection';
import type { LogReport } from './log';
import type { MediaOffer, MgcpTransaction, OsmuxBatch, RtpPacket, SipMessage } from './media';
import type { Flow } from './observed';
import type { Assignment, RslMessage } from './signalling';

export * from './air';
export * from './burst-format';
export type * from './connection';
export * from './log';
export type * from './media';
export type * from './observed';
export type * from './signalling';

export interface EventSink {
  rtp(packet: RtpPacket): void;
  rtcp?(flow: Flow): void;
  osmux(batch: OsmuxBatch): void;
  burst(burst: Burst): void;
  voice(frame: VoiceFrame): void;
  control(block: ControlBlock): void;
  log?(report: LogReport): void;
  assignment(assignment: Assignment): void;
  rsl(message: RslMessage): void;
  /** Any other RSL message about a traffic channel. */
  otherRsl?(message: Pick<RslMessage, 'link' | 'lchan' | 'packet'>): void;
  /** Comes before the `rsl` or `assignment` of the same message. */
  connection?(event: ConnectionEvent): void;
  cell?(options: CellOptions): void;
  /** A packet holds an IMSI, a TMSI, an IMEI, a telephone number or a SIP user. RSL tells only where packets are kept. */
  identity?(packet: number): void;
  /** A packet of RSL holds a cipher key, for a channel of any kind. */
  key?(packet: number): void;
  /** Every SDP section as it is seen. `sip` and `mgcp` give it again, with what came of it. */
  offer?(offer: MediaOffer): void;
  sip?(message: SipMessage): void;
  mgcp?(transaction: MgcpTransaction): void;
  /** Proof that packets between two times were not captured, such as TCP bytes acknowledged but never seen. */
  captureGap(fromTime: number, toTime: number, evidence: string): void;
}

/** Ports to read as a protocol, besides those that are usual or recognised by content. */
export interface PortOverrides {
  readonly gsmtap: readonly number[];
  /** The transceiver's data ports, in TRX order. */
  readonly trxd: readonly number[];
  readonly rsl: readonly number[];
  readonly osmux: readonly number[];
}
