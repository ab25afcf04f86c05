import { addSeconds, secondsOf, type Timestamp, toNanosecond } from '../../capture/timestamp';
import { plural } from '../number-text';
import { field, protocol, text, uint } from '../tree/field';
import type { Visit } from '../tree/visit';

export const FRAME_FIELDS = {
  frame: protocol('frame', 'Frame', 'The packet as a whole.'),
  number: uint('frame.number', 'Number', 0, { help: 'Counted from 1.' }),
  time: text('frame.time_utc', 'Arrival time'),
  epoch: field('float', 'frame.time_epoch', 'Time since 1970', 0, { unit: 's' }),
  relative: field('float', 'frame.time_relative', 'Time since the first packet', 0, { unit: 's' }),
  delta: field('float', 'frame.time_delta', 'Time since the previous packet', 0, { unit: 's' }),
  length: uint('frame.len', 'Length on the wire', 0, { unit: 'bytes' }),
  captured: uint('frame.cap_len', 'Captured length', 0, { unit: 'bytes' }),
  protocols: text('frame.protocols', 'Protocols', 'Their filter names from the outside in, joined by colons.'),
  comment: text('frame.comment', 'Comment'),
};

const F = FRAME_FIELDS;
const CLOCK_FIELDS = { time: F.time, epoch: F.epoch };

function clockText({ seconds, nanoseconds }: Timestamp): string {
  const date = new Date(seconds * 1000);
  if (Number.isNaN(date.getTime())) return 'out of range';
  return date
    .toISOString()
    .replace('T', ' ')
    .replace(/\d{3}Z$/, `${String(nanoseconds).padStart(9, '0')} UTC`);
}

/** Comes last, when the packet's protocols are known. */
export function describeFrame({ tree, packet, context }: Visit): void {
  if (!tree.wants(FRAME_FIELDS)) return;
  const { number, time, start, end, originalLength } = packet;
  const protocols = tree.protocols.join(':');

  tree.open(F.frame, start, end);
  tree.caption(() => `packet ${number}, ${plural(originalLength, 'byte')}`);
  tree.derived(F.number, number);
  if (tree.wants(CLOCK_FIELDS)) {
    const timestamp = addSeconds(context.epoch, time);
    tree.derived(F.time, clockText(timestamp));
    tree.derived(F.epoch, secondsOf(timestamp));
  }
  tree.derived(F.relative, toNanosecond(time));
  tree.derived(F.delta, number > 1 ? toNanosecond(time - context.packets.timeOf(number - 1)) : 0);
  tree.derived(F.length, originalLength);
  tree.derived(F.captured, end - start);
  tree.derived(F.protocols, protocols);
  for (const comment of context.packets.commentsOf(number)) tree.derived(F.comment, comment);
  tree.close();
}
