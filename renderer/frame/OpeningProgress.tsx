import type { JSX } from 'preact';
import type { EarlyCall, FirstCalls } from '../../engine/first-calls';
import { callLengthText, callStartText } from '../../engine/report/calls/wording';
import { Button } from '../controls/Button';
import { ProgressBar } from '../controls/ProgressBar';
import { SeverityMark } from '../controls/SeverityMark';
import { opening } from '../state/reading';
import { counted, numberText } from '../text';

function EarlyCallRow({ call }: { call: EarlyCall }): JSX.Element {
  return (
    <li>
      <SeverityMark severity={call.grade} />
      <span>{callStartText(call)}</span>
      <span class="muted">{callLengthText(call)}</span>
      <span class="truncate muted">{call.place}</span>
      <span class="truncate">{call.finding}</span>
    </li>
  );
}

/** It changes ten times a second, which is too much for a screen reader. */
function CallsSoFar({ calls: { listed, count, faulty } }: { calls: FirstCalls }): JSX.Element {
  return (
    <div class="first-calls" aria-live="off">
      <p class="muted">
        {counted(count, 'call')} so far, {numberText(faulty)} with a warning or an error. The causes come at the end.
      </p>
      <ul aria-label="First calls">
        {listed.map((call, position) => (
          <EarlyCallRow key={position} call={call} />
        ))}
      </ul>
    </div>
  );
}

export function OpeningProgress(): JSX.Element | null {
  if (!opening.value) return null;
  const { title, fraction, calls, cancel } = opening.value;
  return (
    <div class="notice opening" role="status">
      {calls.count > 0 && <CallsSoFar calls={calls} />}
      <div class="notice-text">
        <p class="truncate">Reading {title}</p>
        <ProgressBar fraction={fraction} />
      </div>
      <Button onClick={cancel}>Cancel</Button>
    </div>
  );
}
