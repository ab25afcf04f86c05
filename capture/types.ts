/** Bytes of one input, given by the host: a file, a dropped `File` or standard input. */
export interface ByteSource {
  readonly name: string;
  /** Null for a pipe. */
  readonly size: number | null;
  /** The content from its start. A chunk may be overwritten once the next one is asked for. */
  chunks(): AsyncIterable<Uint8Array>;
  /** Random access; absent for a pipe, which can be read only once. */
  read?(offset: number, length: number): Promise<Uint8Array>;
  /** The host's own inflater, for a source that can be read again. It may fail in any way, also on sound data. */
  gunzip?(chunks: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array>;
}

/** One captured packet, at `bytes[start..end)`. While streaming, the object and its bytes are reused. */
export interface Packet {
  /** From 1, as in Wireshark. */
  number: number;
  /** Seconds since the first packet. */
  time: number;
  linkType: number;
  bytes: Uint8Array;
  start: number;
  end: number;
  /** Length on the wire; more than `end - start` if the snap length cut the packet. */
  originalLength: number;
  /** Index of the source that holds it. */
  file: number;
}

export interface PacketSink {
  /** Comes before the first packet, with the time from which all others count. */
  start?(epoch: CaptureSummary['epoch']): void;
  packet(packet: Packet): void;
  /** The capturing host says that it dropped `count` packets somewhere between two times. */
  dropped(count: number, fromTime: number, toTime: number): void;
}

/** Lets a long job report how far it is and learn that it is no longer wanted. */
export interface Task {
  /** `fraction` is null where the total is unknown. Await it: the host may use the pause to take messages. */
  progress(fraction: number | null): void | Promise<void>;
  readonly cancelled: boolean;
}

export interface CaptureSummary {
  files: { name: string; format: string; size: number | null; packets: number }[];
  packets: number;
  /** Reading stopped early: the file is cut off or corrupt part-way. */
  truncated: boolean;
  /** Time of the first packet. */
  epoch: { seconds: number; nanoseconds: number };
  duration: number;
  /** Whole sentences for the user. */
  warnings: string[];
}

/** Random access to the packets of a capture that has been read. */
export interface PacketStore {
  readonly count: number;
  timeOf(number: number): number;
  originalLengthOf(number: number): number;
  commentsOf(number: number): readonly string[];
  /** A packet that the caller may keep. */
  read(number: number): Promise<Packet>;
  /** Visits the given packets (ascending; null for all) with large sequential reads and a reused object. */
  scan(numbers: ArrayLike<number> | null, visit: (packet: Packet) => void, task?: Task): Promise<void>;
}

export interface ReadOptions {
  /** Keep what a `PacketStore` needs. Plain analysis does without. */
  keepPackets: boolean;
  /** Seconds to add to each source's timestamps, where their clocks differ. */
  clockOffsets?: readonly number[];
  /** For each source, the one that must be read to its end first, or -1. */
  predecessors?: readonly number[];
  task?: Task;
}

export interface Capture {
  summary: CaptureSummary;
  packets: PacketStore | null;
  /** Set if the order of time has mixed files that follow one another: read again with it. */
  predecessors: readonly number[] | null;
}
