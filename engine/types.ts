import type { CaptureSummary, PacketStore, Task } from '../capture/types';
import type { Analysis } from '../correlator/model';
import type { AnalysisOptions } from '../correlator/options';

export interface AnalysedCapture {
  readonly summary: CaptureSummary;
  readonly analysis: Analysis;
  readonly options: AnalysisOptions;
}

/** A capture that was read with everything that the window, `packets` and `export` need. */
export interface OpenCapture extends AnalysedCapture {
  readonly packets: PacketStore;
}

/** A question about an open capture. Request and answer cross a worker boundary, so both are plain data. */
export type Query<Request, Answer> = (open: OpenCapture, request: Request, task: Task) => Answer | Promise<Answer>;
