import type { OsmuxBatch } from '../../dissectors/events';
import type { OsmuxRecording } from './osmux-recording';

/** The circuits that share one direction of an Osmux trunk. */
export class OsmuxTrunk {
  private readonly circuits = new Map<number, OsmuxRecording>();

  /** `open` gives null where there is no room for another stream. */
  constructor(private readonly open: (first: OsmuxBatch) => OsmuxRecording | null) {}

  add(batch: OsmuxBatch): void {
    const recording = this.circuits.get(batch.circuit) ?? this.open(batch);
    if (recording === null) return;
    this.circuits.set(batch.circuit, recording);
    recording.add(batch);
  }

  /** The circuit id now serves another call. */
  retire(circuit: number): void {
    this.circuits.delete(circuit);
  }
}
