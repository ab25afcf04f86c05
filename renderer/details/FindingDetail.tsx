import type { JSX } from 'preact';
import { BLAME_LABELS, RULES } from '../../correlator/catalog/rules';
import { capitalised, listText } from '../../correlator/phrases';
import { TAP_NAMES } from '../../engine/drawing/names';
import { costText } from '../../engine/report/calls/wording';
import type { FindingOutline } from '../../engine/timeline/outline';
import { runCommand } from '../commands/handlers';
import { tipOf } from '../commands/keys';
import { Button } from '../controls/Button';
import { Facts, type Fact } from '../controls/Facts';
import { CommandButton } from '../controls/IconButton';
import { ProvisionalTag } from '../controls/ProvisionalTag';
import { SeverityMark } from '../controls/SeverityMark';
import { useAnswer } from '../state/use-answer';
import { openExport } from '../export/save';
import { lazyView } from '../controls/lazy-view';
import { capture } from '../state/capture';
import { selectedChannel, selectedFinding, selectFinding, selection } from '../state/selection';
import { numberText } from '../text';
import { timeText } from '../state/time-text';
import { CauseText } from './CallDetail';
import { PacketLink, Section } from './parts';

const KeyForm = lazyView(async () => (await import('./Corrections')).KeyForm);

const PAGE = 20;
const PLACES = { ...TAP_NAMES, cross: 'through the BTS' };

/** The page of occurrences that holds the selected one. */
function Occurrences({ finding }: { finding: FindingOutline }): JSX.Element {
  const { id, count, packetTimes, packets } = finding;
  const current = selection.value.occurrence;
  const first = current - (current % PAGE);
  const { answer, loading } = useAnswer('occurrences', { finding: id, first, count: PAGE });
  const indices = Array.from({ length: Math.min(PAGE, count - first) }, (_, offset) => first + offset);
  // Where all are worded alike, the finding's own message has said it.
  const messages = !loading && answer?.some(({ message }) => message !== answer[0].message) ? answer : [];
  const later = count - first - PAGE;
  return (
    <ul class="occurrences">
      {first > 0 && (
        <button type="button" class="link" onClick={() => selectFinding(id, first - 1)}>
          {numberText(first)} earlier
        </button>
      )}
      {indices.map((index) => (
        <li key={index} aria-current={index === current}>
          <button type="button" onClick={() => selectFinding(id, index)}>
            <span class="faint">{timeText(packetTimes[index])}</span>
            <span>{messages[index - first]?.message}</span>
          </button>
          <PacketLink packet={packets[index]} before={() => selectFinding(id, index)} />
        </li>
      ))}
      {later > 0 && (
        <button type="button" class="link" onClick={() => selectFinding(id, first + PAGE)}>
          {numberText(later)} later
        </button>
      )}
    </ul>
  );
}

function explanationOf(finding: FindingOutline): Fact[] {
  const { rule, blame, heard, knownCause, consequences, count, packets, packetTimes } = finding;
  const caused = consequences.map(
    ({ rule, tap, count, onOtherLeg }) =>
      `${RULES[rule].title} (${onOtherLeg ? 'the other leg' : PLACES[tap]}, ×${numberText(count)})`,
  );
  const evidence = (
    <>
      <PacketLink packet={packets[0]} /> at {timeText(packetTimes[0])}
    </>
  );
  const cause = finding.cause === null ? undefined : capture.value?.causes[finding.cause - 1];
  // In a capture of one call, the cause says no more than the finding.
  const hasOtherCalls = (capture.value?.calls.length ?? 0) > 1;
  // Other calls can tell what this one cannot.
  const sharpened = cause && cause.blame !== blame && `With all calls compared: ${BLAME_LABELS[cause.blame]}.`;
  return [
    ['Key', rule === 'lchan-undecodable' && <KeyForm />],
    [
      'At fault',
      <>
        <strong>{capitalised(BLAME_LABELS[blame])}</strong>
        {sharpened && <p>{sharpened}</p>}
      </>,
    ],
    ['Cause', cause && hasOtherCalls && <CauseText cause={cause} />],
    ['Heard', heard],
    ['Damage', costText(finding.cost)],
    ['Known cause', knownCause],
    ['Also caused', listText(caused)],
    ['What to do', cause?.next],
    ['Evidence', count === 1 && evidence],
  ];
}

function ruleFacts({ rule }: FindingOutline): Fact[] {
  const { condition, exempt, severity, varies, authority } = RULES[rule];
  return [
    ['Name', <code>{rule}</code>],
    ['Broken when', condition],
    ['Exempt', exempt],
    ['Severity', `${capitalised(severity)}. ${varies ?? ''}`],
    ['Authority', authority],
  ];
}

function Actions({ finding }: { finding: FindingOutline }): JSX.Element {
  return (
    <div class="bar detail-actions">
      <Button icon="ladder" title="Observed beside expected" onClick={() => runCommand('show-ladder')}>
        Ladder
      </Button>
      <Button icon="play" title={tipOf('listen')} onClick={() => runCommand('listen')}>
        Listen
      </Button>
      <Button icon="export" title="Export this finding" onClick={() => openExport({ extent: 'finding' })}>
        Export
      </Button>
      <span class="spacer" />
      {finding.count > 1 && (
        <div class="stepper">
          <span class="muted">
            {numberText(selection.value.occurrence + 1)} of {numberText(finding.count)}
          </span>
          <CommandButton icon="left" command="previous-occurrence" />
          <CommandButton icon="right" command="next-occurrence" />
        </div>
      )}
    </div>
  );
}

export function FindingDetail(): JSX.Element | null {
  const finding = selectedFinding.value;
  const track = capture.value?.tracks[finding?.track ?? -1];
  if (!finding || !track) return null;
  return (
    <>
      <article key={finding.key} class="detail" tabIndex={0}>
        <header>
          <SeverityMark severity={finding.severity} />
          <h2>{finding.title}</h2>
          {finding.isProvisional && <ProvisionalTag />}
          <span class="faint">
            {selectedChannel.value?.label} · {track.name}
          </span>
        </header>
        <p>{finding.message}</p>
        <Facts facts={explanationOf(finding)} />
        {finding.count > 1 && (
          <Section title="Occurrences">
            <Occurrences finding={finding} />
          </Section>
        )}
        <Section title="The rule">
          <Facts facts={ruleFacts(finding)} />
        </Section>
      </article>
      <Actions finding={finding} />
    </>
  );
}
