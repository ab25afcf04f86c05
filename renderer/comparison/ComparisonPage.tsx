import './comparison.css';
import { useSignal, useSignalEffect } from '@preact/signals';
import type { JSX } from 'preact';
import { changeText, incidenceText } from '../../engine/report/calls/wording';
import type { ComparedCapture, ComparedCauseReport, Comparison, IncidenceReport } from '../../engine/report/schema';
import { runCommand } from '../commands/handlers';
import { Button } from '../controls/Button';
import { EmptyState } from '../controls/EmptyState';
import { SeverityMark } from '../controls/SeverityMark';
import { Remark } from '../details/parts';
import { compareInEngine } from '../engine/client';
import { gradeOf } from '../../engine/report/grade';
import { causeTitle } from '../overview/cause-parts';
import { capture, titleOf } from '../state/capture';
import { notifyError } from '../state/notices';
import { counted, timeSpanText } from '../text';
import { otherCapture, swapCaptures } from '../state/other-capture';

function Side({ name, side, isOpen }: { name: string; side: ComparedCapture; isOpen: boolean }): JSX.Element {
  const { files, start, duration, truncated } = side.capture;
  const began = start?.replace('T', ' ').replace(/(\.\d+)?Z/, ' UTC');
  const facts = [began, timeSpanText(duration), counted(side.calls, 'call'), truncated && 'the file is cut off'];
  return (
    <section class="compared-capture" aria-label={name}>
      <h2>
        <span class="muted">{name}</span>
        <span class="truncate">{titleOf(files.map((file) => file.name))}</span>
        {isOpen && <span class="tag">open in this window</span>}
      </h2>
      <p class="muted">{facts.filter(Boolean).join(' · ')}</p>
      <Remark severity={gradeOf(side.verdict)}>{side.verdict.text}</Remark>
    </section>
  );
}

function Incidence({ incidence }: { incidence: IncidenceReport }): JSX.Element {
  return (
    <td>
      {incidenceText(incidence)}
      <div class="share">
        <div style={{ width: `${(100 * incidence.affected) / Math.max(1, incidence.channels)}%` }} />
      </div>
    </td>
  );
}

function ChangeRow({ cause }: { cause: ComparedCauseReport }): JSX.Element {
  return (
    <tr>
      <td>
        <span class="change" data-change={cause.change}>
          {changeText(cause)}
        </span>
      </td>
      <td>
        <p class="remark">
          <SeverityMark severity={cause.severity} />
          <strong>{causeTitle(cause)}</strong>
        </p>
        {!cause.conclusive && <p class="muted">There are too few calls to tell a change from chance.</p>}
      </td>
      <Incidence incidence={cause.before} />
      <Incidence incidence={cause.after} />
    </tr>
  );
}

function Changes({ causes }: Pick<Comparison, 'causes'>): JSX.Element {
  if (causes.length === 0) return <p>Neither capture has a cause.</p>;
  const changedFirst = causes.toSorted((one, other) => Number(one.change === 'same') - Number(other.change === 'same'));
  return (
    <>
      <table class="changes" aria-label="Changes">
        <thead>
          <tr>
            <th>Change</th>
            <th>Cause</th>
            <th>Before</th>
            <th>After</th>
          </tr>
        </thead>
        <tbody>
          {changedFirst.map((cause, index) => (
            <ChangeRow key={index} cause={cause} />
          ))}
        </tbody>
      </table>
      <p class="faint">
        Each count is of the channels that could have had the fault. "A minute" is how often it happens in one minute of
        such a channel. A difference that may be chance counts as "same".
      </p>
    </>
  );
}

export function ComparisonPage(): JSX.Element {
  const shown = useSignal<{ comparison: Comparison; isOtherBefore: boolean } | null>(null);
  useSignalEffect(() => {
    const other = otherCapture.value;
    if (!other || !capture.value) return;
    const controller = new AbortController();
    compareInEngine(other.id, other.isBefore, { signal: controller.signal }).then(
      (comparison) => (shown.value = { comparison, isOtherBefore: other.isBefore }),
      notifyError,
    );
    return () => controller.abort();
  });

  if (!otherCapture.value) {
    return (
      <EmptyState title="Did a change help?">
        <p class="comparison-offer">
          Choose a second capture of this site, to see which causes are gone, new, better or worse.
        </p>
        <Button variant="primary" icon="open" onClick={() => runCommand('compare')}>
          Choose a Capture…
        </Button>
      </EmptyState>
    );
  }
  if (!shown.value) return <EmptyState title="Comparing…" />;
  const { comparison, isOtherBefore } = shown.value;
  return (
    <main class="comparison" data-pane="comparison" tabIndex={0} aria-label="Before and after">
      <div class="compared-captures">
        <Side name="Before" side={comparison.before} isOpen={!isOtherBefore} />
        <Side name="After" side={comparison.after} isOpen={isOtherBefore} />
      </div>
      <div class="comparison-actions">
        <Button icon="loop" onClick={swapCaptures}>
          Swap Before and After
        </Button>
        <Button icon="open" onClick={() => runCommand('compare')}>
          Choose Another Capture…
        </Button>
      </div>
      <Changes causes={comparison.causes} />
    </main>
  );
}
