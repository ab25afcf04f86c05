import type { CaptureSummary, Packet, PacketStore } from '../../capture/types';
import type { Knowledge } from '../dissector';
import type { Flow, PayloadFormat } from '../events';
import type { Cursor } from '../network/cursor';
import type { TreeWriter } from './writer';

/** What describing a packet needs beside the packet. */
export interface DescribeContext {
  /** Of the `Dissector` that has read the whole capture. */
  readonly knowledge: Knowledge;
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
}

/** Describes the header at `[start..end)`. The cursor has read it, and stands behind it. */
export type HeaderDescriber = (tree: TreeWriter, start: number, end: number, cursor: Cursor) => void;
