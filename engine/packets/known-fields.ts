// Fields that are known for every packet without reading it, whichever way a filter runs.
import type { Field, FieldValue } from '../../dissectors/tree/field';
import { FRAME_FIELDS } from '../../dissectors/describe/frame';
import type { Reader } from '../filter/source';
import type { OpenCapture } from '../types';
import { placementsOf } from './context';
import { DTX_READERS } from './dtx/fields';
import { FRAME_READERS } from './frame-readers';

/** The packet that a filter is looking at. */
export interface Position {
  packet: number;
}

export function isKnown(field: Field): boolean {
  return FRAME_READERS.has(field) || DTX_READERS.has(field) || field === FRAME_FIELDS.comment;
}

export function knownReader(open: OpenCapture, field: Field, position: Position): Reader {
  if (field === FRAME_FIELDS.comment) return () => open.packets.commentsOf(position.packet);
  const readDtx = DTX_READERS.get(field);
  if (readDtx) {
    const placements = placementsOf(open);
    return () => readDtx(placements, position.packet);
  }
  const readFrame = FRAME_READERS.get(field)!;
  const one: FieldValue[] = [0];
  return () => {
    one[0] = readFrame(open, position.packet);
    return one;
  };
}
