import type { Field, FieldValue } from '../../dissectors/tree/field';
import type { FieldSource, Need, Reader } from '../filter/source';
import type { OpenCapture } from '../types';
import { HEADER_COLUMNS } from './header-columns';
import { isKnown, knownReader, type Position } from './known-fields';
import { NO_SHAPE } from './packet-index';
import { ABSENT, isSettledByShape, type ShapeSample } from './shape-samples';

export function isIndexed(field: Field): boolean {
  return isKnown(field) || isSettledByShape(field) || HEADER_COLUMNS.has(field);
}

/** Answers a filter from the index. Where that cannot, it says so, and the packet has to be dissected. */
export class IndexedSource implements FieldSource, Position {
  packet = 0;
  /** The filter has asked for something that the index does not know of this packet. */
  isUndecided = false;

  constructor(
    private readonly open: OpenCapture,
    private readonly samples: readonly ShapeSample[],
  ) {}

  isCheap(field: Field): boolean {
    return isIndexed(field);
  }

  reader(field: Field, need: Need): Reader {
    if (isKnown(field)) return knownReader(this.open, field, this);
    const { index } = this.open;
    const needsBytes = field.type === 'protocol' && need !== 'presence';
    const shared = this.samples.map((sample) => {
      const values = sample.sharedValues(field);
      return needsBytes && values?.length !== 0 ? null : values;
    });
    // A batch's timeslots are kept as a set, which cannot be counted.
    const column = need === 'occurrences' ? undefined : HEADER_COLUMNS.get(field);
    const one: FieldValue[] = [0];

    return () => {
      const { packet } = this;
      const id = index.shapeIdOf(packet);
      if (id === NO_SHAPE) return this.undecided();
      const values = shared[id - 1] ?? column?.(index.clockOf(packet), index.detailOf(packet)) ?? this.undecided();
      if (typeof values !== 'number') return values;
      one[0] = values;
      return one;
    };
  }

  private undecided(): readonly FieldValue[] {
    this.isUndecided = true;
    return ABSENT;
  }
}
