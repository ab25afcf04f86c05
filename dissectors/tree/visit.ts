// What a protocol's folder tells the second path, which builds trees and rows and feeds filters.
import type { CaptureSummary, Packet, PacketStore } from '../../capture/types';
import type { Conversations } from '../conversations';
import type { Flow, PayloadFormat } from '../events';
import type { Cursor } from '../network/cursor';
import type { Protocol } from '../protocol';
import type { CaptureState } from '../reading/capture-state';
import type { ProtocolDefinition } from '../reading/definition';
import type { Field, FieldSet } from './field';
import type { TreeWriter } from './writer';

/** What describing a packet needs beside the packet. */
export interface DescribeContext {
  /** Of the `Dissector` that has read the whole capture. */
  readonly state: CaptureState;
  readonly conversations: Pick<Conversations, 'numberAt'>;
  readonly epoch: CaptureSummary['epoch'];
  readonly packets: Pick<PacketStore, 'timeOf' | 'commentsOf'>;
  /** Null where the datagram belongs to no RTP stream, and so is shown as plain UDP. */
  formatOf(flow: Flow, ssrc: number, payloadType: number): PayloadFormat | null;
}

/** One packet while it is being described. */
export interface Visit {
  readonly tree: TreeWriter;
  readonly cursor: Cursor;
  readonly packet: Packet;
  readonly context: DescribeContext;
  /** Hands `[start..end)` to a protocol that is carried there. False if it has no `describe`. */
  describe(protocol: Protocol, start: number, end: number, flow?: Flow): boolean;
  /** Hands an RTP payload to the protocol of its codec. */
  describePayload(start: number, end: number, format: PayloadFormat): ReturnType<PayloadDescriber>;
}

/** Describes the header at `[start..end)`. The cursor has read it, and stands behind it. */
export type HeaderDescriber = (tree: TreeWriter, start: number, end: number, cursor: Cursor, visit: Visit) => void;

/** Describes the datagram or whole message at `[start..end)`. */
export type MessageDescriber = (visit: Visit, start: number, end: number, flow: Flow) => void;

/** Gives the payload in words, for the Info column; null if it cannot be read. */
export type PayloadDescriber = (
  visit: Visit,
  start: number,
  end: number,
  format: PayloadFormat,
) => (() => string) | null;

export interface HeaderTree {
  /** The node that is opened for it, or a function where that depends on the packet. */
  readonly node: Field | ((bytes: Uint8Array, start: number) => Field);
  readonly describe?: HeaderDescriber;
  /** Wireshark lists a pseudo-protocol after each header that holds an EtherType. */
  readonly holdsEtherType?: boolean;
}

/** A folder's `tree.ts` exports one for each of its protocols, as `TREES`. */
export interface ProtocolTree {
  readonly protocol: ProtocolDefinition;
  readonly fields: FieldSet;
  readonly header?: HeaderTree;
  /** For a protocol with a header: what follows, if the walk through the headers ends there. */
  readonly describe?: MessageDescriber;
  readonly rtpPayload?: { readonly codecs: readonly string[]; readonly describe: PayloadDescriber };
}
