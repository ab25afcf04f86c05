import type { JSX } from 'preact';
import { callCostText, callLengthText, callStartText } from '../../engine/report/calls/wording';
import type { CallOutline } from '../../engine/timeline/outline';
import { runCommand } from '../commands/handlers';
import { tipOf } from '../commands/keys';
import { otherCapture } from '../state/other-capture';
import { openExport } from '../export/save';
import { Button } from '../controls/Button';
import { IconButton } from '../controls/IconButton';
import { Tabs } from '../controls/Tabs';
import { otherPartyOf } from '../../engine/overview/call-columns';
import { CauseNumber, causeTitle } from '../overview/cause-parts';
import { listedCalls, openListedCall } from '../state/call-list';
import { causesOf, chooseCause, chosenCause, openCall, openedCall, showTimeline } from '../state/narrowing';
import { isSite, page, type Page } from '../state/page';
import { numberText } from '../text';

/** Goes through the calls as the table lists them. */
function CallStepper({ call }: { call: CallOutline }): JSX.Element | null {
  const calls = listedCalls.value;
  const position = calls.indexOf(call);
  if (position < 0 || calls.length === 1) return null;
  const step = (by: number): void => openListedCall(calls[position + by]);
  return (
    <div class="stepper">
      <span class="muted">
        {numberText(position + 1)} of {numberText(calls.length)}
      </span>
      <IconButton icon="up" label="Previous call" disabled={position === 0} onClick={() => step(-1)} />
      <IconButton icon="down" label="Next call" disabled={position === calls.length - 1} onClick={() => step(1)} />
    </div>
  );
}

function CallBar({ call }: { call: CallOutline }): JSX.Element {
  const facts = [callStartText(call) + (call.at ? ' UTC' : ''), callLengthText(call), otherPartyOf(call)];
  return (
    <nav class="bar page-bar" aria-label="Opened call">
      <Button icon="left" title={tipOf('show-overview')} onClick={() => runCommand('show-overview')}>
        Back to Overview
      </Button>
      <strong>Call {call.call}</strong>
      <span class="muted truncate call-facts">{[...facts, callCostText(call)].filter(Boolean).join(' · ')}</span>
      {call.ending === 'dropped' && <span class="dropped">dropped</span>}
      {causesOf(call).map((cause) => (
        <button
          key={cause.number}
          type="button"
          class="chip"
          title={cause.message}
          onClick={() => openCall(call, cause)}
        >
          <CauseNumber cause={cause} />
          <span class="truncate">{causeTitle(cause)}</span>
        </button>
      ))}
      <span class="spacer" />
      <Button variant="quiet" icon="export" onClick={() => openExport({ extent: 'call' })}>
        Export Call
      </Button>
      <CallStepper call={call} />
    </nav>
  );
}

function ChosenCause(): JSX.Element | null {
  const cause = chosenCause.value;
  if (!cause || page.value === 'comparison') return null;
  return (
    <>
      <span class="muted chosen-cause">Only the calls of</span>
      <span class="chip">
        <CauseNumber cause={cause} />
        <span class="truncate">{causeTitle(cause)}</span>
      </span>
      <Button variant="quiet" icon="close" onClick={() => chooseCause(null)}>
        Show All Calls
      </Button>
      <Button variant="quiet" icon="export" onClick={() => openExport({ extent: 'cause' })}>
        Export Cause
      </Button>
    </>
  );
}

/** Where the user is, and the way back. A capture of a few calls needs none. */
export function PageBar(): JSX.Element | null {
  if (openedCall.value) return <CallBar call={openedCall.value} />;
  if (!isSite.value && page.value === 'timeline' && !otherCapture.value && !chosenCause.value) return null;
  const tabs: { value: Page; label: string }[] = [
    { value: 'overview', label: 'Overview' },
    { value: 'timeline', label: 'Timeline' },
    { value: 'comparison', label: 'Before and after' },
  ];
  const show = (wanted: Page): unknown => (wanted === 'timeline' ? showTimeline() : (page.value = wanted));
  return (
    <nav class="bar page-bar" aria-label="Pages">
      <Tabs tabs={tabs} value={page.value === 'call' ? 'timeline' : page.value} onChange={show} />
      <ChosenCause />
    </nav>
  );
}
