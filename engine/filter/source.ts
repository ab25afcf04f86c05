// How a compiled filter gets at a packet, be that through the index or by dissecting it.
import type { Field, FieldValue } from '../../dissectors/tree/field';

/** Every value in the packet at hand: none if the field is absent. The array may be reused by the next call. */
export type Reader = () => readonly FieldValue[];
export type Predicate = () => boolean;

/**
 * What a test needs of a field. `presence`: only whether there is any value. `values`: each that occurs, in any order.
 * `occurrences`: all, repeats too, outermost first. `content`: as `values`, but a protocol includes what it carries.
 */
export type Need = 'presence' | 'values' | 'occurrences' | 'content';

export interface FieldSource {
  reader(field: Field, need: Need): Reader;
  /** Tests on such fields go first, as they may spare the others. */
  isCheap(field: Field): boolean;
}

/** A part of a filter that has been checked, and can be bound to a source of fields. */
export interface Compiled<Closure> {
  readonly fields: readonly Field[];
  bind(source: FieldSource, need?: Need): Closure;
}

export type Test = Compiled<Predicate>;
