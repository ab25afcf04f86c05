import { isBad, isEmpty } from '../../../correlator/kinds';
import type { Channel, Finding } from '../../../correlator/model';
import { EntryFlag, type Track } from '../../../correlator/track';
import { FrameKind, LEAD_IN_LABELS, PERIOD_SECONDS } from '../../../dissectors/frame';
import { scale, timeAxis } from '../../drawing/axis';
import { type Content, element, line, type Markup, rect, svg, text } from '../../drawing/markup';
import { nameAmong } from '../../drawing/names';
import { type Colour, colourOf, PAPER } from '../../drawing/palette';
import { entriesWithin, type TimeSpan } from '../../time-span';

const WIDTH = 880;
const PLOT = { left: 52, right: WIDTH - 16 };
const ROW = { pitch: 27, markHeight: 8, height: 16 };
const AXIS_HEIGHT = 20;
const THINNEST = 0.8;
/** From this width on, periods are drawn apart. */
const CELL_WIDTH = 5;

/** In the order of painting, so that what is rare lies on top. */
export const TIMELINE_KEY: readonly { colour: Colour; label: string }[] = [
  { colour: 'border', label: 'not observed' },
  { colour: 'kind-speech', label: 'speech' },
  { colour: 'kind-filler', label: 'filler' },
  { colour: 'kind-facch', label: 'FACCH' },
  { colour: 'kind-sid-update', label: 'SID_UPDATE' },
  { colour: 'kind-sid-first', label: 'SID_FIRST' },
  { colour: 'kind-onset', label: 'ONSET, inhibit or marker' },
  { colour: 'kind-bad', label: 'bad or lost' },
];

type XOf = (time: number) => number;

/** A channel's tracks over a span, with a mark above each occurrence of the findings. Its size goes by pixels. */
export function timelinePicture(channel: Channel, findings: readonly Finding[], span: TimeSpan): Markup {
  const unbounded = scale(span, PLOT.left, PLOT.right);
  const xOf: XOf = (time) => Math.min(PLOT.right, Math.max(PLOT.left, unbounded(time)));
  const rows = channel.tracks.map((track, row) => {
    const own = findings.filter((finding) => finding.track === track).toReversed();
    const middle = ROW.height / 2;
    return element(
      'g',
      { transform: `translate(0 ${row * ROW.pitch + ROW.markHeight + 1})` },
      text(0, middle + 4, nameAmong(track, channel.tracks), { fill: PAPER['text-muted'] }),
      line(xOf(track.startTime), middle, xOf(track.endTime), middle, { stroke: PAPER['border-strong'] }),
      drawFrames(track, span, xOf),
      own.map((finding) => drawMarks(finding, span, xOf)),
    );
  });
  const bottom = channel.tracks.length * ROW.pitch + 4;
  const attributes = { class: 'timeline', role: 'img', 'aria-label': `Timeline of ${channel.label}`, 'font-size': 11 };
  return svg(WIDTH, bottom + AXIS_HEIGHT, attributes, rows, timeAxis(span, PLOT.left, PLOT.right, bottom, PAPER));
}

function drawFrames(track: Track, span: TimeSpan, xOf: XOf): Content {
  const runs = new Map(TIMELINE_KEY.map(({ colour }) => [colour, [] as { left: number; right: number }[]]));
  const cellGap = (PERIOD_SECONDS / (span.to - span.from)) * (PLOT.right - PLOT.left) >= CELL_WIDTH ? 1 : 0;
  const paint = (colour: Colour, from: number, to: number): void => {
    const left = xOf(from);
    const right = xOf(to);
    const own = runs.get(colour);
    const last = own?.at(-1);
    if (right <= left) return;
    if (last && cellGap === 0 && left < last.right + THINNEST / 2) last.right = Math.max(last.right, right);
    else own?.push({ left, right: Math.max(right - cellGap, left + THINNEST) });
  };

  const { first, end } = entriesWithin(track, span);
  for (let index = Math.max(0, first - 1); index < Math.min(track.length, end + 1); index++) {
    const from = track.timeOf(index);
    const to = from + PERIOD_SECONDS;
    if (index > 0 && track.has(index, EntryFlag.AfterUnknown)) {
      const colour = track.has(index, EntryFlag.AfterLoss) ? 'kind-bad' : 'border';
      paint(colour, track.timeOf(index - 1) + PERIOD_SECONDS, from);
    }
    const kind: FrameKind = track.kinds[track.kinds[index] === FrameKind.Continuation ? index - 1 : index];
    if (!isEmpty(kind)) paint(kind === FrameKind.Unknown ? 'border' : colourOf(kind), from, to);
    const opensSpurt = track.has(index, EntryFlag.Marker) || LEAD_IN_LABELS[track.leadInOf(index)] !== null;
    if (opensSpurt && !isBad(kind)) paint('kind-onset', from, from + PERIOD_SECONDS / 3);
  }

  return [...runs].map(([colour, own]) => {
    const isSid = colour === 'kind-sid-first' || colour === 'kind-sid-update';
    const inset = isSid || colour === 'kind-filler' ? 3 : 0;
    const boxes = own.map(
      ({ left, right }) => `M${left.toFixed(1)} ${inset}H${right.toFixed(1)}V${ROW.height - inset}H${left.toFixed(1)}z`,
    );
    return own.length > 0 && element('path', { d: boxes.join(''), fill: PAPER[colour] });
  });
}

/** A frame that was due and did not come is an outline where it belonged. */
function drawMarks({ track, severity, occurrences }: Finding, span: TimeSpan, xOf: XOf): Content {
  const colour = PAPER[severity];
  const edgeOf = (period: number): number => xOf(track.clock.timeOf(period));
  const visible = occurrences.filter(({ time }) => time >= span.from && time <= span.to);
  const centres = new Set(visible.map(({ period }) => Math.round(edgeOf(period + 0.5))));
  const outlines = visible.flatMap(({ corrections }) =>
    corrections.map(({ period, kind }) => {
      const left = edgeOf(period);
      const width = edgeOf(period + 1) - edgeOf(period);
      const isMissing = kind !== undefined && !isEmpty(kind) && isEmpty(track.kindAt(period));
      const outline = { fill: 'none', stroke: colour, 'stroke-dasharray': '2 1.5' };
      return isMissing && width >= CELL_WIDTH && rect(left + 0.5, 0.5, width - 2, ROW.height - 1, outline);
    }),
  );
  const triangles = [...centres].map((x) => `M${x} -1l-4 -${ROW.markHeight - 1}h8z`);
  return [outlines, element('path', { d: triangles.join(''), fill: colour })];
}
