// What describing a packet gives. It is plain data, so it can cross from a worker to the window.
import type { FieldValue } from './field';

export interface ByteRange {
  /** Index into `PacketDescription.sources`. */
  readonly source: number;
  readonly start: number;
  readonly length: number;
}

export interface TreeNode extends ByteRange {
  /** The field's filter name; null for a line that is only text. */
  readonly field: string | null;
  readonly label: string;
  /** The value for people, or a summary of the children; may be empty. Control characters are escaped. */
  display: string;
  /** Null for protocols, groups and bytes that may hold a cipher key. */
  readonly value: FieldValue | null;
  /** For a field that takes part of its bytes: those bits, such as `10.. ....`. */
  readonly bits: string | null;
  /** Worked out, and not on the wire. */
  readonly generated: boolean;
  /** This node, or one below it, reports bytes that are wrong or that the snap length cut off. */
  problem: 'malformed' | 'cut' | null;
  readonly children: TreeNode[];
}

export interface ByteSourceView {
  readonly label: string;
  readonly bytes: Uint8Array;
}

/** A row of the packet list. */
export interface PacketSummary {
  source: string;
  destination: string;
  protocol: string;
  info: string;
  malformed: boolean;
}

export interface PacketDescription extends PacketSummary {
  /** One node a protocol, from the frame inwards. */
  readonly tree: TreeNode[];
  /** The packet's own bytes, then any that were reassembled. They are views: keep the packet as long as these. */
  readonly sources: ByteSourceView[];
  /** Cipher keys, for a view of the bytes to mask. */
  readonly secrets: ByteRange[];
}
