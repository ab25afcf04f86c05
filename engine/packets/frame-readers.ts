// The fields of the frame that the packet store knows without reading the packet.
import { addSeconds, secondsOf, toNanosecond } from '../../capture/timestamp';
import { type Field, field } from '../../dissectors/tree/field';
import { FRAME_FIELDS } from '../../dissectors/tree/frame';
import type { OpenCapture } from '../types';

export const ARRIVAL_TIME = field('float', 'frame.time', 'Arrival time', 0, {
  help: 'Compare it with a time such as "2025-03-14 09:26:53.5 UTC". Without a zone, that is local time.',
});

type FrameReader = (open: OpenCapture, packet: number) => number;

const epochTime: FrameReader = ({ summary, packets }, packet) =>
  secondsOf(addSeconds(summary.epoch, packets.timeOf(packet)));

const timeSincePrevious: FrameReader = ({ packets }, packet) =>
  packet === 1 ? 0 : toNanosecond(packets.timeOf(packet) - packets.timeOf(packet - 1));

export const FRAME_READERS: ReadonlyMap<Field, FrameReader> = new Map<Field, FrameReader>([
  [FRAME_FIELDS.number, (_, packet) => packet],
  [FRAME_FIELDS.length, ({ packets }, packet) => packets.originalLengthOf(packet)],
  [FRAME_FIELDS.relative, ({ packets }, packet) => toNanosecond(packets.timeOf(packet))],
  [FRAME_FIELDS.delta, timeSincePrevious],
  [FRAME_FIELDS.epoch, epochTime],
  [ARRIVAL_TIME, epochTime],
]);
