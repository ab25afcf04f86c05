// The fields of the frame that the packet store knows without reading the packet.
import { addSeconds, secondsOf, toNanosecond } from '../../capture/timestamp';
import { FRAME_FIELDS } from '../../dissectors/describe/frame';
import type { Field } from '../../dissectors/tree/field';
import { ARRIVAL_TIME } from '../filter/capture-fields';
import type { OpenCapture } from '../types';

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
