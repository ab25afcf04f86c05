import type { JSX } from 'preact';
import { secondsOf } from '../../correlator/cost';
import { costOfCall } from '../../engine/report/calls/list-calls';
import {
  callCostText,
  callLengthText,
  callStartText,
  costSecondsText,
  ENDING_LABELS,
  NO_SPEECH_LABEL,
} from '../../engine/report/calls/wording';
import type { CallOutline } from '../../engine/timeline/outline';
import { SeverityMark } from '../controls/SeverityMark';
import { causesOf, channelsOf } from '../state/narrowing';
import { COLUMNS, otherPartyOf } from '../../engine/overview/call-columns';
import { gradeOf } from '../../engine/report/grade';
import { causeTitle, CauseNumber } from './cause-parts';

/** A cell shows what fits, and its tooltip the rest. */
function TextCell({ text }: { text: string | number | null }): JSX.Element {
  return (
    <span class="truncate" title={text === null ? undefined : String(text)}>
      {text}
    </span>
  );
}

/** Its cells are in the order of `COLUMNS`. */
export function CallRow({ call }: { call: CallOutline }): JSX.Element {
  const seconds = secondsOf(costOfCall(call));
  const [first = NO_SPEECH_LABEL, ...later] = channelsOf(call).map(({ label }) => label);
  const causes = causesOf(call);
  return (
    <div class="call-cells">
      <SeverityMark severity={gradeOf(call)} />
      <span class="muted">{call.call}</span>
      <span>{callStartText(call)}</span>
      <span class="muted">{callLengthText(call)}</span>
      <TextCell text={otherPartyOf(call)} />
      <TextCell text={COLUMNS.imsi.valueOf(call)} />
      <TextCell text={COLUMNS.imei.valueOf(call)} />
      <span class="list-line muted" title={[first, ...later].join('\n')}>
        <span class="truncate">{first}</span>
        {later.length > 0 && <span class="tag">+{later.length}</span>}
      </span>
      <span class={call.ending === 'dropped' ? 'dropped' : 'muted'}>{call.ending && ENDING_LABELS[call.ending]}</span>
      <span class="call-cost" title={callCostText(call)}>
        {seconds > 0 && costSecondsText(seconds)}
      </span>
      <span class="call-causes" title={causes.map(causeTitle).join('\n')}>
        {causes.map((cause) => (
          <CauseNumber key={cause.number} cause={cause} />
        ))}
        <span class="truncate">{causes.map(causeTitle).join(' ')}</span>
      </span>
    </div>
  );
}
