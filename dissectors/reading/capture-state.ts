import { Carriers } from '../carriers';
import type { EventSink, Observed, PortOverrides } from '../events';
import { FlowTable } from '../network/flows';
import { Reassemblies } from '../reassemblies';
import { Warnings } from '../warnings';
import type { ProtocolTable } from './protocol-table';

/** What the readers of one capture share, and what they have learned from it. Field trees look here too. */
export class CaptureState {
  /** The packet that is being read. */
  readonly now: Observed = { packet: 0, time: 0, file: 0 };
  readonly warnings = new Warnings();
  readonly flows = new FlowTable();
  readonly carriers = new Carriers(this.warnings);
  readonly reassemblies: Reassemblies;
  private readonly readers = new Map<unknown, unknown>();

  constructor(
    readonly protocols: ProtocolTable,
    readonly sink: EventSink,
    readonly ports: PortOverrides,
    /** Packets may be described or exported later. */
    readonly keepsPackets: boolean,
  ) {
    this.reassemblies = new Reassemblies(this.warnings, keepsPackets);
  }

  /** The capture's one reader of a class, which is made on first use. */
  readerOf<Reader>(type: new (state: CaptureState) => Reader): Reader {
    if (!this.readers.has(type)) this.readers.set(type, new type(this));
    return this.readers.get(type) as Reader;
  }
}
