import type { OsmuxBatch } from '../../dissectors/events';

/** Each batch that fits only one way of numbering is a vote. The bound lets a restarted sender change its way. */
const MOST_VOTES = 16;
/** Osmux counts in one byte. */
const SEQUENCE_NUMBERS = 256;

/** Signed, as the numbers wrap after 8 bits. */
function distance(from: number, to: number): number {
  return ((to - from) << 24) >> 24;
}

/** What a circuit remembers of the numbering. */
export class CircuitNumbers {
  highest = 0;
  onWire: number;
  /** The trunk's count of missing batches when this circuit was last seen. */
  missingBefore = 0;

  constructor(first: OsmuxBatch) {
    this.onWire = (first.sequence - 1) & 0xff;
  }
}

/** libosmo-netif numbers the batches of each circuit by themselves, but up to 1.2 it had one counter for the trunk. */
export class OsmuxNumbering {
  private votesForTrunk = 0;
  private onWire = -1;
  private missing = 0;
  /** The circuit's own number that each of the latest trunk numbers was given. */
  private readonly given = new Int32Array(SEQUENCE_NUMBERS);

  /** The batch's unwrapped number within its circuit. `isOverdue`: the circuit was silent for longer than usual. */
  numberOf(batch: OsmuxBatch, circuit: CircuitNumbers, isOverdue: boolean): number {
    const ownStep = distance(circuit.onWire, batch.sequence);
    const trunkStep = this.onWire < 0 ? 1 : distance(this.onWire, batch.sequence);
    const isFirst = circuit.highest === 0;
    if (!isFirst) this.vote(Number(trunkStep === 1) - Number(ownStep === 1));

    const isTrunkWide = this.votesForTrunk > 0;
    if (isTrunkWide && trunkStep <= 0) return this.given[batch.sequence] || circuit.highest - 1;
    if (!isTrunkWide && ownStep <= 0) return circuit.highest + ownStep;

    for (let skipped = 1; skipped < trunkStep; skipped++) this.given[(this.onWire + skipped) & 0xff] = 0;
    this.missing += Math.max(0, trunkStep - 1);
    // One counter does not tell whose batch is missing. A hole in the circuit's own speech does.
    const isLossOwn = !isFirst && isOverdue && this.missing > circuit.missingBefore;
    circuit.highest += isTrunkWide ? 1 + Number(isLossOwn) : ownStep;
    circuit.missingBefore = this.missing;
    this.onWire = circuit.onWire = batch.sequence;
    return (this.given[batch.sequence] = circuit.highest);
  }

  private vote(forTrunk: number): void {
    this.votesForTrunk = Math.max(-MOST_VOTES, Math.min(MOST_VOTES, this.votesForTrunk + forTrunk));
  }
}
