import { ssrcText } from '../formatting';
import type { FrameReport } from './frames';
import { REPORT_SCHEMA } from './report';
import { type Style, styled, type Terminal, terminalSafeJson } from './terminal-text';

const HEADINGS = ['packet', 'time', 'period', 'FN', 'after'];
const NUMBER_WIDTHS = [8, 9, 7, 7, 5];
const TRACK_WIDTH = 'rtp 0x00000000'.length;
const FRAME_WIDTH = 'SID_UPDATE_INH'.length;

function numberColumns(cells: readonly (string | number)[]): string {
  return cells.map((cell, column) => String(cell).padStart(NUMBER_WIDTHS[column])).join(' ');
}

function kindStyle(kind: string): Style | null {
  if (kind.endsWith('_bad') || kind.endsWith('_invalid')) return 'warning';
  return kind === 'speech' ? null : 'name';
}

/** One line a frame, each complete in itself, so that the list can be searched with grep. */
export function* frameLines(
  frames: Iterable<FrameReport>,
  channelWidth: number,
  terminal: Terminal,
): Generator<string> {
  const place = (channel: string, track: string): string =>
    `${channel.padEnd(Math.max(channelWidth, 'channel'.length))}  ${track.padEnd(TRACK_WIDTH)}`;
  yield styled(terminal, 'bold', `${place('channel', 'track')}${numberColumns(HEADINGS)}  frame`);

  for (const frame of frames) {
    const { direction, tap, ssrc, kind, mode, distance } = frame;
    const track = direction === 'unknown' && ssrc !== null ? `${tap} ${ssrcText(ssrc)}` : `${direction} ${tap}`;
    const after = distance === null ? '-' : `${frame.distanceEstimated ? '~' : '+'}${distance}`;
    const label = mode === null ? kind.toUpperCase() : `SPEECH ${mode}`;
    const parts = [
      styled(terminal, 'faint', place(frame.channel, track)) +
        numberColumns([frame.packet, frame.time.toFixed(3), frame.period, frame.frameNumber ?? '-', after]),
      styled(terminal, kindStyle(kind), label) + ' '.repeat(Math.max(0, FRAME_WIDTH - label.length)),
      ...frame.flags,
      ...frame.findings.map((rule) => styled(terminal, 'error', `! ${rule}`)),
    ];
    yield parts.join('  ').trimEnd();
  }
}

/** One JSON object, with one frame a line. */
export function* frameJsonLines(frames: Iterable<FrameReport>): Generator<string> {
  yield `{"schema":${REPORT_SCHEMA},"frames":[`;
  let previous: string | null = null;
  for (const frame of frames) {
    if (previous !== null) yield `${previous},`;
    previous = terminalSafeJson(frame);
  }
  if (previous !== null) yield previous;
  yield ']}';
}
