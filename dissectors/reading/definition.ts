// What a protocol's folder tells the streaming pass. docs/add-a-protocol.md shows how to write one.
import type { Flow } from '../events';
import type { Cursor } from '../network/cursor';
import type { Protocol } from '../protocol';
import type { CaptureState } from './capture-state';
import type { Framing, MessageHandler } from './framing';

/** A protocol has a member for each place where it can stand. IPA and GSMTAP add members for what they carry. */
export interface ProtocolDefinition {
  /** Its name for people. */
  readonly label: string;
  /** Only for a protocol that other code asks for by name. The others are given a free number. */
  readonly id?: Protocol;
  readonly header?: HeaderDefinition;
  readonly udp?: DatagramDefinition;
  readonly tcp?: { open(state: CaptureState): StreamReader };
}

/** Steps the cursor over a header, and names the next protocol. It runs for every packet, so it allocates nothing. */
export type HeaderReader = (cursor: Cursor) => Protocol;

/** A link, network or tunnel header, with the numbers under which the header before it announces it. */
export interface HeaderDefinition {
  readonly linkTypes?: readonly number[];
  readonly etherTypes?: readonly number[];
  readonly ipNumbers?: readonly number[];
  /** For a tunnel in UDP. `recognise` is asked only about payloads whose first byte `startsWith` accepts. */
  readonly inUdp?: { startsWith(firstByte: number): boolean; recognise(cursor: Cursor): boolean };
  /** Without it the protocol is only named, and takes the rest of the packet. */
  readonly read?: HeaderReader;
}

/** A UDP payload. It is offered to the protocols on its ports, then to those that start as it does, then to RTP. */
export interface DatagramDefinition {
  readonly ports?: readonly number[];
  startsWith?(firstByte: number): boolean;
  /** It takes whatever the others with the same first byte leave. */
  readonly isLastResort?: boolean;
  /** Of files that hold these payloads without IP and UDP. */
  readonly linkTypes?: readonly number[];
  /** Without it the protocol takes all that it is offered, and is only counted. */
  open?(state: CaptureState): DatagramReader;
}

export const enum DatagramOutcome {
  Read,
  /** Read, and the reader's header object describes the datagram whole. */
  HeaderFilled,
  Malformed,
  /** Plain UDP after all. */
  Refused,
  /** Plain UDP, unless later datagrams of the flow show otherwise. */
  Undecided,
}

/** The payload is at the cursor. These run for every packet, so they allocate nothing. */
export interface DatagramReader {
  /** Field trees ask again, so it changes nothing that lasts. */
  recognise?(cursor: Cursor): boolean;
  /** Tells the sink what the payload holds. */
  read?(cursor: Cursor, flow: Flow): DatagramOutcome;
  /** Whether a new flow is worth following past the limit on flows. By default it is, if there is a `read`. */
  mayCarrySpeech?(cursor: Cursor): boolean;
}

/** A protocol in TCP. It gets each message once and in order. */
export interface StreamReader {
  readonly framing: Framing;
  /** Its connections are remembered through any silence, since their start tells what later messages do not. */
  readonly hasLastingConnections?: boolean;
  /** Whether the segment at the cursor shows its connection to be of this protocol. */
  recognise(cursor: Cursor): boolean;
  /** Handlers for what the first address sends, and for what the second does. */
  connect(first: string, second: string): MessageHandler[];
  /** For a protocol that carries others: the highest one in a packet that has just been read. */
  protocolIn?(packet: number): Protocol;
}
