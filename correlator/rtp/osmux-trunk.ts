import type { OsmuxBatch } from '../../dissectors/events';
import { OsmuxNumbering } from './osmux-numbering';
import type { OsmuxRecording } from './osmux-recording';

/** A call sends a SID every 160 ms. An id that was quiet for this long, and then counts from 0, serves another call. */
const NEW_CALL_AFTER_SECONDS = 2;

/** The circuits that share one direction of an Osmux trunk. */
export class OsmuxTrunk {
  private readonly circuits = new Map<number, OsmuxRecording>();
  private numbering: OsmuxNumbering | null = null;

  /** `open` gives null where there is no room for another stream. */
  constructor(private readonly open: (first: OsmuxBatch) => OsmuxRecording | null) {}

  add(batch: OsmuxBatch): void {
    const known = this.circuits.get(batch.circuit);
    const isQuiet = known !== undefined && batch.time - known.lastTime > NEW_CALL_AFTER_SECONDS;
    const startsAnew = isQuiet && batch.sequence === 0 && known.numbers.onWire !== 0xff;
    const recording = known === undefined || startsAnew ? this.open(batch) : known;
    if (recording === null) return;
    this.circuits.set(batch.circuit, recording);
    recording.add(batch, (this.numbering ??= new OsmuxNumbering()));
  }

  get isEmpty(): boolean {
    return this.circuits.size === 0;
  }

  close(recording: OsmuxRecording): void {
    if (this.circuits.get(recording.ssrc) === recording) this.circuits.delete(recording.ssrc);
  }

  /** The circuit id now serves another call. */
  retire(circuit: number): void {
    this.circuits.delete(circuit);
  }
}
