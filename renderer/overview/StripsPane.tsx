import { computed, useSignal, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { callStartText, costSecondsText } from '../../engine/report/calls/wording';
import type { Strip } from '../../engine/overview/strips';
import type { CallOutline } from '../../engine/timeline/outline';
import type { Grid } from '../../engine/timeline/summary';
import { ask } from '../engine/client';
import { listedCalls, openListedCall } from '../state/call-list';
import { callsByNumber, capture } from '../state/capture';
import { chosenCause } from '../state/narrowing';
import { notifyError } from '../state/notices';
import { spanOf } from '../state/time-range';
import { wholeRange } from '../state/view';
import { palette } from '../timeline/palette';
import { useCanvas } from '../timeline/use-canvas';
import { drawClock, drawStrips, LOOKS, STRIP_HEIGHT } from './draw-strips';

/** About three pixels each on a laptop: wide enough to click. */
const COLUMNS = 120;
/** So many strips fit on a laptop without scrolling. */
const STRIPS_IN_VIEW = 10;

const grid = computed<Grid>(() => ({
  from: wholeRange.value.from,
  step: spanOf(wholeRange.value) / COLUMNS,
  columns: COLUMNS,
}));

const epoch = computed(() => {
  const start = capture.value?.capture.start;
  return start ? Date.parse(start) / 1000 : null;
});

/** By name while all are in view. Otherwise the worst come first, so that no damage hides below the edge. */
function inOrder(strips: readonly Strip[]): readonly Strip[] {
  if (strips.length <= STRIPS_IN_VIEW) return strips;
  const worstOf = ({ damage }: Strip): number => Math.max(...damage);
  return strips.toSorted((one, other) => other.seconds - one.seconds || worstOf(other) - worstOf(one));
}

function callUnder(event: MouseEvent, strips: readonly Strip[]): CallOutline | undefined {
  const box = (event.currentTarget as Element).getBoundingClientRect();
  const strip = strips[Math.floor((event.clientY - box.top) / STRIP_HEIGHT)] as Strip | undefined;
  const column = Math.floor(((event.clientX - box.left) / box.width) * COLUMNS);
  return callsByNumber.peek().get(strip?.worstCalls[column] ?? 0);
}

function Legend(): JSX.Element {
  return (
    <ul class="strip-legend" title="The share of the calls' time in which speech was lost, clipped or concealed">
      {[...LOOKS.values()].map(({ label, colour, opacity, height }) => (
        <li key={label}>
          <i style={{ background: palette.value[colour], opacity, height: `${height * 14}px` }} />
          {label}
        </li>
      ))}
    </ul>
  );
}

/** It shows the calls that the table lists. */
export function StripsPane(): JSX.Element {
  const strips = useSignal<readonly Strip[]>([]);
  const hovered = useSignal<CallOutline | undefined>(undefined);
  useSignalEffect(() => {
    if (!capture.value) return;
    const isNarrowed = listedCalls.value.length < capture.value.calls.length;
    const calls = isNarrowed ? listedCalls.value.map(({ call }) => call) : null;
    const request = { grid: grid.value, calls, cause: chosenCause.value && chosenCause.value.number - 1 };
    const controller = new AbortController();
    ask('trxStrips', request, { signal: controller.signal }).then(
      (answer) => (strips.value = inOrder(answer)),
      notifyError,
    );
    return () => controller.abort();
  });
  const clock = useCanvas((painter) => drawClock(painter, grid.value, epoch.value));
  const canvas = useCanvas((painter) => drawStrips(painter, strips.value));
  const open = (call: CallOutline | undefined): void => {
    if (call) openListedCall(call);
  };

  return (
    <section class="pane" data-pane="strips" tabIndex={-1} aria-label="Damage on each TRX">
      <div class="bar">
        <h2 class="spacer">Damage to speech on each TRX</h2>
        <span class="faint truncate">
          {hovered.value && `Click to open call ${hovered.value.call}, from ${callStartText(hovered.value)}`}
        </span>
      </div>
      <div class="strips" tabIndex={0} style={{ '--strip-height': `${STRIP_HEIGHT}px` }}>
        <span class="faint strip-clock">{epoch.value !== null && 'UTC'}</span>
        <canvas ref={clock} class="strip-clock" aria-hidden="true" />
        <span class="strip-clock" />
        <ul>
          {strips.value.map(({ name }) => (
            <li key={name} class="truncate" title={name}>
              {name}
            </li>
          ))}
        </ul>
        <canvas
          ref={canvas}
          role="img"
          aria-label="Damage over time"
          style={{ height: `${strips.value.length * STRIP_HEIGHT}px`, cursor: hovered.value ? 'pointer' : 'default' }}
          onPointerMove={(event) => (hovered.value = callUnder(event, strips.peek()))}
          onPointerLeave={() => (hovered.value = undefined)}
          onClick={(event) => open(callUnder(event, strips.peek()))}
        />
        <ul class="strip-totals">
          {strips.value.map(({ name, seconds }) => (
            <li key={name}>{seconds > 0 && costSecondsText(seconds)}</li>
          ))}
        </ul>
      </div>
      <Legend />
    </section>
  );
}
