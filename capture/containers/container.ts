import type { ByteWindow } from '../byte-window';
import { Damage } from '../errors';
import type { Timestamp } from '../timestamp';
import type { Packet } from '../types';

/** A packet as its file has it. A container fills in all but `number`, `time` and `file`. */
export class PacketRecord implements Packet, Timestamp {
  number = 0;
  time = 0;
  linkType = 0;
  bytes: Uint8Array = new Uint8Array(0);
  start = 0;
  end = 0;
  originalLength = 0;
  file = 0;
  seconds = 0;
  nanoseconds = 0;
  /** What the file declares for the packet's interface; 0 for no limit. */
  snapLength = 0;
  comments: string[] | null = null;
  /** Packets that the host dropped between the one before and this one. */
  droppedBefore = 0;
}

/** Packets that the host dropped at unknown moments between two packets of the file. */
export interface DropReport {
  readonly count: number;
  readonly from: Timestamp;
  readonly to: Timestamp;
}

/** Walks the records of one file format, in place. */
export abstract class Container {
  abstract readonly format: string;
  readonly record = new PacketRecord();
  readonly dropReports: DropReport[] = [];
  /** How many bytes the window must show before `next` can go on. */
  needed = 1;

  constructor(protected readonly window: ByteWindow) {}

  /** Moves `record` to the next packet; false if more bytes are `needed`. Throws `Damage`. */
  abstract next(): boolean;

  /** For a packet in the window. V8 is slow to store a new array in an old object, so each is stored only once. */
  protected placeRecord(start: number, length: number): void {
    const { record, window } = this;
    if (record.bytes !== window.bytes) record.bytes = window.bytes;
    record.start = start;
    record.end = start + length;
  }

  protected need(count: number): false {
    this.needed = count;
    return false;
  }

  protected corrupt(reason: string): Damage {
    return new Damage(`is corrupt at offset ${this.window.offset}: ${reason}`);
  }
}
