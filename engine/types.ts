import type { CaptureSummary, PacketStore, Task } from '../capture/types';
import type { Analysis } from '../correlator/model';
import type { AnalysisOptions } from '../correlator/options';
import type { Dissector, ProtocolCount } from '../dissectors/dissector';
import type { PacketIndex } from './packets/packet-index';

export interface AnalysedCapture {
  readonly summary: CaptureSummary;
  /** What the capture holds: packets by their highest protocol, most first. */
  readonly protocols: readonly ProtocolCount[];
  readonly analysis: Analysis;
  readonly options: AnalysisOptions;
}

/** A capture that was read with everything that the window, `packets` and `export` need. */
export interface OpenCapture extends AnalysedCapture {
  readonly packets: PacketStore;
  /** It has read every packet, and knows the flows and what a field tree needs. */
  readonly dissector: Dissector;
  readonly index: PacketIndex;
}

/** A question about an open capture. Request and answer cross a worker boundary, so both are plain data. */
export type Query<Request, Answer> = (open: OpenCapture, request: Request, task: Task) => Answer | Promise<Answer>;
