import type { JSX } from 'preact';
import { BLAME_LABELS } from '../../correlator/catalog/rules';
import { costText } from '../../engine/report/calls/wording';
import type { CauseOutline } from '../../engine/timeline/outline';
import { EmptyState } from '../controls/EmptyState';
import { SeverityMark } from '../controls/SeverityMark';
import { ListBox } from '../lists/ListBox';
import { capture } from '../state/capture';
import { isCapturing } from '../state/live';
import { chooseCause, chosenCause, chosenCauseKey } from '../state/narrowing';
import { counted, numberText } from '../text';
import { causeEvidence, CauseNumber, causeTitle } from './cause-parts';

const ROW_HEIGHT = 44;

function CauseRow({ cause }: { cause: CauseOutline }): JSX.Element {
  const { severity, message, doubt, blame, calls, cost } = cause;
  return (
    <div class="cause" title={`${message} ${doubt ?? ''}`}>
      <CauseNumber cause={cause} />
      <div class="list-line">
        <SeverityMark severity={severity} />
        <strong class="truncate">{causeTitle(cause)}</strong>
        {doubt !== null && <span class="tag">not certain</span>}
        <span class="spacer" />
        <span>{counted(calls.length, 'call')}</span>
      </div>
      <div class="list-line list-aside">
        <span class="spacer truncate">
          {causeEvidence(cause)} At fault: {BLAME_LABELS[blame]}.
        </span>
        {costText(cost)}
      </div>
    </div>
  );
}

/** What to do about the chosen cause. Without one, the verdict, which also says what was not judged. */
function Advice(): JSX.Element {
  const cause = chosenCause.value;
  return (
    <div class="advice" aria-live="polite">
      {cause?.doubt && <p>{cause.doubt}</p>}
      {cause ? (
        <p>
          <strong>What to do: </strong>
          {cause.next}
        </p>
      ) : (
        <p class="muted">{capture.value?.verdict.text}</p>
      )}
    </div>
  );
}

export function CausesPane(): JSX.Element {
  const { causes = [], verdict } = capture.value ?? {};
  const chosen = chosenCause.value;
  const toggle = (index: number): void => chooseCause(causes[index] === chosen ? null : causes[index]);
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') chooseCause(null);
  };
  return (
    <section class="pane causes" data-pane="causes" tabIndex={-1} aria-label="Causes" onKeyDown={onKeyDown}>
      <div class="bar">
        <h2 class="spacer">
          Causes<span class="count">{numberText(causes.length)}</span>
        </h2>
        {causes.length > 0 && (
          <span class="faint truncate">
            {chosen ? 'Click it again to see all calls' : 'Click a cause to see its calls, and what to do'}
          </span>
        )}
      </div>
      {causes.length === 0 ? (
        <EmptyState title={isCapturing.value ? 'No cause so far' : 'No cause found'}>{verdict?.text}</EmptyState>
      ) : (
        <>
          <ListBox
            label="Causes"
            count={causes.length}
            rowHeight={ROW_HEIGHT}
            selected={chosen ? chosen.number - 1 : -1}
            selectedKey={chosenCauseKey.value ?? undefined}
            onSelect={(index) => chooseCause(causes[index])}
            onActivate={toggle}
            row={(index) => <CauseRow cause={causes[index]} />}
          />
          <Advice />
        </>
      )}
    </section>
  );
}
