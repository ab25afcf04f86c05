import type { Field, FieldSet } from '../tree/field';
import { COMMON_FIELDS } from '../tree/writer';
import { ALL_TREES } from './all-trees';
import { FRAME_FIELDS } from './frame';

const FIELD_SETS = new Set<FieldSet>([FRAME_FIELDS, ...ALL_TREES.map(({ fields }) => fields), COMMON_FIELDS]);

/** Every protocol (`type` is 'protocol') and field. A protocol comes before its fields. */
export const FIELDS: readonly Field[] = [...FIELD_SETS].flatMap((fields) => Object.values(fields));

export const FIELDS_BY_NAME: ReadonlyMap<string, Field> = new Map(FIELDS.map((field) => [field.name, field]));
