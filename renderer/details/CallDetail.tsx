import type { JSX } from 'preact';
import { secondsOf } from '../../correlator/cost';
import { capitalised } from '../../correlator/phrases';
import { costOfCall } from '../../engine/report/calls/list-calls';
import { callCostText, callStartText, partiesOf } from '../../engine/report/calls/wording';
import type { CallOutline, CauseOutline } from '../../engine/timeline/outline';
import { gradeOf } from '../../engine/report/grade';
import { Facts, type Fact } from '../controls/Facts';
import { listCallsOf } from '../state/call-list';
import { causesOf, channelsOf, selectedCall } from '../state/narrowing';
import { selectChannel } from '../state/selection';
import { counted, timeSpanText } from '../text';
import { Remark, Section } from './parts';

const ENDINGS = { normal: 'Normal', handover: 'It left for a cell outside this capture', dropped: 'Dropped' };

function factsOf(call: CallOutline): Fact[] {
  const isDamaged = secondsOf(costOfCall(call)) > 0;
  return [
    ['Time', `${timeSpanText(call.end - call.start)} from ${callStartText(call)}${call.at ? ' UTC' : ''}`],
    ...Object.entries(partiesOf(call)).map(([label, text]): Fact => [capitalised(label), text]),
    ['End', call.ending ? ENDINGS[call.ending] : 'Not in the capture'],
    ['Damage', isDamaged ? capitalised(callCostText(call)) : 'None found'],
  ];
}

/** A cause's sentences, and the way to its other calls. */
export function CauseText({ cause }: { cause: CauseOutline }): JSX.Element {
  return (
    <>
      {cause.message} {cause.doubt}{' '}
      {cause.calls.length > 1 && (
        <button type="button" class="link" onClick={() => listCallsOf(cause)}>
          Show its {counted(cause.calls.length, 'call')}
        </button>
      )}
    </>
  );
}

export function CallDetail(): JSX.Element | null {
  const call = selectedCall.value;
  if (!call) return null;
  const causes = causesOf(call);
  return (
    <article key={call.key} class="detail" tabIndex={0}>
      <header>
        <h2>Call {call.call}</h2>
      </header>
      <Facts facts={factsOf(call)} />
      {causes.length > 0 && (
        <Section title="Causes">
          {causes.map((cause) => (
            <Remark key={cause.number} severity={cause.severity}>
              <CauseText cause={cause} />
            </Remark>
          ))}
        </Section>
      )}
      <Section title="Channels">
        {channelsOf(call).map(({ key, id, label, verdict }) => (
          <Remark key={key} severity={gradeOf(verdict)}>
            <button type="button" class="link" onClick={() => selectChannel(id)}>
              {label}
            </button>{' '}
            {verdict.text}
          </Remark>
        ))}
      </Section>
    </article>
  );
}
