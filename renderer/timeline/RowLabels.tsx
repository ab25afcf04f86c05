import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { ssrcText } from '../../engine/formatting';
import { gradeOf } from '../../engine/report/grade';
import { SeverityMark } from '../controls/SeverityMark';
import { capture } from '../state/capture';
import { shownChannels } from '../state/narrowing';
import { selectChannel, selectedChannel, selectedTrack, selectTrack } from '../state/selection';

import { FINDING_LANE, HEADING_HEIGHT, visibleRows, visibleTrackRows, type Row, type TrackRow } from './layout';
import { RULER_HEIGHT } from './viewport';

/** The first channel of each call. */
const firstLegs = computed(() => new Map(shownChannels.value.toReversed().map((channel) => [channel.call, channel])));

function placeOf({ top, height }: Row): Record<string, string> {
  return { top: `${top - RULER_HEIGHT}px`, height: `${height}px` };
}

function Heading({ row }: { row: Row }): JSX.Element {
  const { id, label, place, verdict, call } = row.channel;
  const firstLeg = firstLegs.value.get(call);
  return (
    <div
      class="row-heading"
      style={placeOf(row)}
      data-selected={selectedChannel.value === row.channel}
      onClick={() => selectChannel(id)}
    >
      <strong>{label}</strong>
      {firstLeg !== row.channel && <span class="tag">same call as {firstLeg?.label}</span>}
      <SeverityMark severity={gradeOf(verdict)} />
      <span class="truncate muted">{verdict.text}</span>
      <span class="spacer" />
      <span class="truncate faint">{place}</span>
    </div>
  );
}

function streamText({ id, ssrc }: TrackRow['track']): string | undefined {
  const stream = capture.value?.streams.find(({ track }) => track === id);
  return stream && `${stream.source} → ${stream.destination}${ssrc === null ? '' : `, SSRC ${ssrcText(ssrc)}`}`;
}

function TrackLabel({ row }: { row: TrackRow }): JSX.Element {
  const { id, name, channel } = row.track;
  return (
    <div
      class="row-label"
      style={placeOf(row)}
      title={streamText(row.track)}
      data-channel={channel}
      data-selected={selectedTrack.value?.id === id}
      onClick={() => selectTrack(id)}
    >
      <div style={{ marginTop: `${FINDING_LANE}px`, height: `${row.bodyHeight}px` }}>
        <span class="spacer">{name}</span>
        {row.hasBursts && (
          <span class="row-halves">
            <span>even</span>
            <span>odd</span>
            <span>
              dBm <b>errors</b>
            </span>
          </span>
        )}
      </div>
    </div>
  );
}

/** The heading of a channel whose first rows are scrolled away stays at the top, until the next one pushes it out. */
function stickyHeading(rows: readonly Row[]): Row | null {
  const first = rows.find(({ top, height }) => top + height > RULER_HEIGHT);
  if (!first || (!first.track && first.top >= RULER_HEIGHT)) return null;
  const next = rows.find(({ track, top }) => !track && top > first.top)?.top ?? Infinity;
  return { ...first, track: null, top: Math.min(RULER_HEIGHT, next - HEADING_HEIGHT), height: HEADING_HEIGHT };
}

/** The channels' headings and the tracks' names, laid over the canvas. */
export function RowLabels(): JSX.Element {
  const sticky = stickyHeading(visibleRows.value);
  const headings = visibleRows.value.filter(({ track, channel }) => !track && channel !== sticky?.channel);
  return (
    <div class="row-labels" style={{ top: `${RULER_HEIGHT}px` }}>
      {visibleTrackRows.value.map((row) => (
        <TrackLabel key={row.track.id} row={row} />
      ))}
      {(sticky ? [sticky, ...headings] : headings).map((row) => (
        <Heading key={row.channel.id} row={row} />
      ))}
    </div>
  );
}
