// The values of chosen fields, for `packets -e` and for the columns that a user adds to the list.
import type { Task } from '../../capture/types';
import { FRAME_FIELDS } from '../../dissectors/describe/frame';
import { ARRIVAL_TIME } from '../filter/capture-fields';
import { type Operand, operandOf } from '../filter/operands';
import { FilterError } from '../filter/problem';
import type { OpenCapture } from '../types';
import { DissectingSource } from './dissecting-source';
import { arrivalText, epochText, fieldText } from './field-text';

/** Throws `FilterError` for a name that is no field, or one whose value is never shown. */
export function shownField(name: string): Operand {
  const word = { type: 'word', text: name, start: 0, end: name.length } as const;
  const operand = operandOf(word);
  if (operand.like.opaque) throw new FilterError(`${name} may hold a cipher key, so its value is not shown.`, word);
  return operand;
}

/** For each packet and field, every value. `packets` ascend, and `previous` is the one shown before them, or 0. */
export async function fieldValuesOf(
  open: OpenCapture,
  packets: Uint32Array,
  names: readonly string[],
  previous: number,
  task?: Task,
): Promise<string[][][]> {
  if (names.length === 0) return Array.from(packets, () => []);
  const operands = names.map(shownField);
  const source = new DissectingSource(
    open,
    operands.flatMap(({ fields }) => fields),
  );
  const readers = operands.map((operand) => textReader(open, operand, source));
  const rows: string[][][] = [];
  source.previousShown = previous;
  await open.packets.scan(
    packets,
    (packet) => {
      source.moveTo(packet);
      rows.push(readers.map((read) => read()));
      source.previousShown = packet.number;
    },
    task,
  );
  return rows;
}

function textReader(open: OpenCapture, operand: Operand, source: DissectingSource): () => string[] {
  if (operand.like === ARRIVAL_TIME) return () => [arrivalText(open, source.packet)];
  if (operand.like === FRAME_FIELDS.epoch) return () => [epochText(open, source.packet)];
  const read = operand.bind(source, 'occurrences');
  return () => read().map((value) => fieldText(operand.like, value));
}
