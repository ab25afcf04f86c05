import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { capitalised } from '../../correlator/phrases';
import type { Format } from '../../engine/export/formats';
import { onePerDirection } from '../../engine/ladder/directions';
import type { LadderSubject, Repeat } from '../../engine/ladder/types';
import { Button } from '../controls/Button';
import { EmptyState } from '../controls/EmptyState';
import { Segmented } from '../controls/Segmented';
import { useAnswer } from '../state/use-answer';
import { saveExport } from '../export/save';
import { capture } from '../state/capture';
import { notifyError } from '../state/notices';
import { selectedChannel, selection, selectTrack } from '../state/selection';
import { type TimeRange, visibleRange } from '../state/view';
import { LadderChart } from './LadderChart';
import './ladder.css';

const MOST_ROWS = 300;
const SETTLE_MS = 120;

const directions = computed(() =>
  onePerDirection(capture.value?.tracks.filter(({ id }) => selectedChannel.value?.tracks.includes(id)) ?? []),
);

/** The selected finding; or the selected time, or else the visible time, in the selected track's direction. */
function subjectOfSelection(visible: TimeRange): LadderSubject | null {
  const { finding, occurrence, track, range } = selection.value;
  if (finding !== null) return { finding, occurrence };
  const direction = capture.value?.tracks[track ?? -1]?.direction;
  const shown =
    directions.value.find(({ id }) => id === track) ??
    directions.value.find((each) => each.direction === direction) ??
    directions.value.at(0);
  return shown ? { track: shown.id, ...(range ?? visible) } : null;
}

/** A ladder for every step of a pan would hold up the timeline, which asks the same engine. */
function useSettled(range: TimeRange): TimeRange {
  const [settled, setSettled] = useState(range);
  useEffect(() => {
    const timer = setTimeout(() => setSettled(range), SETTLE_MS);
    return () => clearTimeout(timer);
  }, [range]);
  return settled;
}

export function LadderView(): JSX.Element {
  const subject = subjectOfSelection(useSettled(visibleRange.value));
  const key = JSON.stringify(subject);
  const [opened, setOpened] = useState({ key, repeats: [] as Repeat[] });
  const unfolded = opened.key === key ? opened.repeats : [];
  const { answer: ladder, error } = useAnswer('ladder', subject && { subject, unfolded, mostRows: MOST_ROWS });
  if (!subject)
    return <EmptyState title="Nothing to draw">Choose a finding or a channel to see its ladder.</EmptyState>;

  const save = (format: Format): void => {
    const scope = 'finding' in subject ? subject : { track: subject.track, span: subject };
    saveExport({ format, unfolded, ...scope }).catch(notifyError);
  };
  return (
    <div class="ladder">
      <div class="bar">
        {'track' in subject ? <DirectionChoice track={subject.track} /> : <b class="truncate">{ladder?.title}</b>}
        <span class="spacer" />
        {unfolded.length > 0 && (
          <Button variant="quiet" onClick={() => setOpened({ key, repeats: [] })}>
            Fold
          </Button>
        )}
        <Button variant="quiet" icon="export" title="Save as a picture" onClick={() => save('svg')}>
          SVG
        </Button>
        <Button variant="quiet" icon="export" title="Save as mscgen text" onClick={() => save('msc')}>
          mscgen
        </Button>
      </div>
      {error && <EmptyState title="The ladder could not be drawn">{error}</EmptyState>}
      {ladder?.rows.length === 0 && <EmptyState title="No frames in this stretch of time" />}
      {ladder && ladder.rows.length > 0 && (
        <LadderChart ladder={ladder} onUnfold={(repeat) => setOpened({ key, repeats: [...unfolded, repeat] })} />
      )}
    </div>
  );
}

function DirectionChoice({ track }: { track: number }): JSX.Element {
  const options = directions.value.map((each) => ({
    value: each.id,
    label: each.direction === 'unknown' ? each.name : capitalised(each.direction),
  }));
  return (
    <>
      <Segmented label="Direction" options={options} value={track} onChange={selectTrack} />
      <span class="truncate muted">
        {selectedChannel.value?.label}, {selection.value.range ? 'selected' : 'visible'} time
      </span>
    </>
  );
}
