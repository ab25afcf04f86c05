import './timeline.css';
import type { JSX } from 'preact';
import { Transport } from '../audio/Transport';
import { useCommand } from '../commands/handlers';
import { CommandButton } from '../controls/IconButton';
import { Segmented } from '../controls/Segmented';
import { NoSpeech } from '../details/NoSpeech';
import { capture } from '../state/capture';
import { listedFindings } from '../state/finding-list';
import { openedCall, rangeOf } from '../state/narrowing';
import { selectedFinding } from '../state/selection';
import { spanOf } from '../state/time-range';
import { showRange, visibleRange, wholeRange } from '../state/view';
import { counted, timeSpanText, numberText } from '../text';
import { Legend } from './Legend';
import { panBy, zoomBy, zoomToDetail, zoomToSelection } from './navigation';
import { Overview } from './Overview';
import { Plot } from './Plot';
import type { Detail } from './scale';
import { detail } from './viewport';

const ZOOM_STEP = 1.5;
const PAN_STEP = 0.12;
const DETAILS: { value: Detail; label: string }[] = [
  { value: 'talk', label: 'Talk' },
  { value: 'frames', label: 'Frames' },
  { value: 'bursts', label: 'Bursts' },
];

function FindingStepper(): JSX.Element | null {
  const count = listedFindings.value.length;
  const position = listedFindings.value.indexOf(selectedFinding.value?.id ?? -1);
  if (count === 0) return null;
  return (
    <div class="stepper">
      <span class="muted">
        {position >= 0 ? `Finding ${numberText(position + 1)} of ${numberText(count)}` : counted(count, 'finding')}
      </span>
      <CommandButton icon="left" command="previous-finding" />
      <CommandButton icon="right" command="next-finding" />
    </div>
  );
}

function VisibleSpan(): JSX.Element {
  const { from, to } = visibleRange.value;
  return (
    <span class="faint visible-span" title="Time in view" data-from={from} data-to={to}>
      {timeSpanText(spanOf(visibleRange.value))}
    </span>
  );
}

function Toolbar(): JSX.Element {
  useCommand('zoom-in', () => zoomBy(1 / ZOOM_STEP));
  useCommand('zoom-out', () => zoomBy(ZOOM_STEP));
  useCommand('pan-left', () => panBy(-PAN_STEP));
  useCommand('pan-right', () => panBy(PAN_STEP));
  useCommand('zoom-all', () => showRange(openedCall.value ? rangeOf(openedCall.value) : wholeRange.peek()));
  useCommand('zoom-selection', zoomToSelection);
  useCommand('zoom-bursts', () => zoomToDetail('bursts'));
  return (
    <div class="bar">
      <FindingStepper />
      <Transport />
      <span class="spacer" />
      <VisibleSpan />
      <Segmented label="Level of detail" options={DETAILS} value={detail.value} onChange={zoomToDetail} />
      <CommandButton icon="minus" command="zoom-out" />
      <CommandButton icon="plus" command="zoom-in" />
      <CommandButton icon="fit" command="zoom-all" />
    </div>
  );
}

export function TimelinePane(): JSX.Element {
  return (
    <section class="pane timeline" data-pane="timeline" tabIndex={-1} aria-label="Timeline">
      {capture.value?.tracks.length ? (
        <>
          <Toolbar />
          <Overview />
          <Plot />
          <Legend />
        </>
      ) : (
        <NoSpeech />
      )}
    </section>
  );
}
