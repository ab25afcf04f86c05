import type { JSX } from 'preact';
import { ssrcText } from '../../engine/report/words';
import { SeverityMark } from '../controls/SeverityMark';
import { selectChannel, selectedChannel, selectedTrack, selectTrack } from '../state/selection';
import { DIRECTION_TAGS, TAP_LABELS } from '../text';
import { FINDING_LANE, visibleRows, type Row, type TrackRow } from './layout';
import { RULER_HEIGHT } from './viewport';

function placeOf({ top, height }: Row): Record<string, string> {
  return { top: `${top - RULER_HEIGHT}px`, height: `${height}px` };
}

function Heading({ row, legOf }: { row: Row; legOf: string | null }): JSX.Element {
  const { id, label, place, verdict } = row.channel;
  return (
    <div
      class="row-heading"
      style={placeOf(row)}
      data-selected={selectedChannel.value === row.channel}
      onClick={() => selectChannel(id)}
    >
      <strong>{label}</strong>
      {legOf && <span class="tag">same call as {legOf}</span>}
      <SeverityMark severity={verdict.severity} />
      <span class="truncate muted">{verdict.text}</span>
      <span class="spacer" />
      <span class="truncate faint">{place}</span>
    </div>
  );
}

function TrackLabel({ row }: { row: TrackRow }): JSX.Element {
  const { id, tap, direction, ssrc, channel } = row.track;
  return (
    <div
      class="row-label"
      style={placeOf(row)}
      title={ssrc === null ? undefined : `SSRC ${ssrcText(ssrc)}`}
      data-channel={channel}
      data-selected={selectedTrack.value?.id === id}
      onClick={() => selectTrack(id)}
    >
      <div style={{ marginTop: `${FINDING_LANE}px`, height: `${row.bodyHeight}px` }}>
        <span class="faint">{DIRECTION_TAGS[direction]}</span>
        <span class="spacer">{TAP_LABELS[tap]}</span>
        {row.hasBursts && (
          <span class="row-halves">
            <span>even</span>
            <span>odd</span>
            <span>dBm</span>
          </span>
        )}
      </div>
    </div>
  );
}

/** The channels' headings and the tracks' names, laid over the canvas. */
export function RowLabels(): JSX.Element {
  return (
    <div class="row-labels" style={{ top: `${RULER_HEIGHT}px` }}>
      {visibleRows.value.map((row, index, rows) => {
        if (row.track) return <TrackLabel key={row.track.id} row={row as TrackRow} />;
        const above = rows[index - 1]?.channel;
        return <Heading key={row.channel.id} row={row} legOf={above?.call === row.channel.call ? above.label : null} />;
      })}
    </div>
  );
}
