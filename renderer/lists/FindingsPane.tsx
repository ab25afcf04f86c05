import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import type { FindingOutline, TrackOutline } from '../../engine/timeline/outline';
import { Button } from '../controls/Button';
import { EmptyState } from '../controls/EmptyState';
import { ProvisionalTag } from '../controls/ProvisionalTag';
import { Segmented } from '../controls/Segmented';
import { SeverityMark } from '../controls/SeverityMark';
import { capture, channelsById } from '../state/capture';
import {
  findingScope,
  findingsInScope,
  listAnyFinding,
  listedFindings,
  wantedBlame,
  wantedSeverity,
} from '../state/finding-list';
import { isCapturing } from '../state/live';
import { chosenCauseKey, openedCall, shownChannels } from '../state/narrowing';
import { selectedChannel, selectedFinding, selectFinding } from '../state/selection';
import { numberText } from '../text';
import { timeText } from '../state/time-text';
import { BLAME_TAGS, FindingFilters } from './FindingFilters';
import { ListBox } from './ListBox';

const ROW_HEIGHT = 42;

function kindOf({ rule, track, severity }: FindingOutline): string {
  return `${rule} ${track} ${severity}`;
}

/** How many findings there are of each kind. Those that would look alike are told apart by their time. */
const namesakes = computed(() => {
  const counts = new Map<string, number>();
  for (const kind of capture.value?.findings.map(kindOf) ?? []) counts.set(kind, (counts.get(kind) ?? 0) + 1);
  return counts;
});

function FindingRow({ finding, track }: { finding: FindingOutline; track: TrackOutline }): JSX.Element {
  const { severity, title, count, channel, blame, message, starts, isProvisional } = finding;
  const hasTwin = (namesakes.value.get(kindOf(finding)) ?? 0) > 1;
  return (
    <div title={message}>
      <div class="list-line">
        <SeverityMark severity={severity} />
        <strong class="spacer truncate">{title}</strong>
        {hasTwin && <span class="faint">{timeText(starts[0], 1)}</span>}
        {count > 1 && <span class="faint">×{numberText(count)}</span>}
      </div>
      <div class="list-line list-aside indented">
        <span class="spacer truncate">
          {channelsById.value.get(channel)?.label} · {track.name}
        </span>
        {isProvisional && <ProvisionalTag />}
        {BLAME_TAGS[blame]}
      </div>
    </div>
  );
}

function NoFindings(): JSX.Element {
  if (capture.value?.channels.length === 0) return <EmptyState title="Nothing to check" />;
  if (findingsInScope.value.length > 0) {
    return (
      <EmptyState title="No finding fits">
        <Button onClick={listAnyFinding}>Show Any Severity and Party</Button>
      </EmptyState>
    );
  }
  const whole = openedCall.value ? 'in this call' : 'in this capture';
  const channel = findingScope.value === 'channel' ? selectedChannel.value : null;
  const where = channel ? `on ${channel.label}` : whole;
  const isPartial = (channel?.verdict ?? openedCall.value ?? capture.value?.verdict)?.partial;
  if (isCapturing.value) return <EmptyState title="No findings so far">They appear here as calls go on.</EmptyState>;
  if (isPartial) return <EmptyState title="No findings">But not everything {where} was judged.</EmptyState>;
  return <EmptyState title="No findings">No rule is broken {where}.</EmptyState>;
}

export function FindingsPane(): JSX.Element {
  const { findings = [], tracks = [] } = capture.value ?? {};
  const listed = listedFindings.value;
  const selected = listed.indexOf(selectedFinding.value?.id ?? -1);
  const arrangement = JSON.stringify([
    findingScope.value,
    wantedSeverity.value,
    wantedBlame.value,
    chosenCauseKey.value,
  ]);
  const scopes = [
    { value: 'all', label: 'All' },
    { value: 'channel', label: 'This channel' },
  ] as const;
  return (
    <section class="pane sidebar" data-pane="findings" tabIndex={-1} aria-label="Findings">
      <div class="bar">
        <h2 class="spacer">
          Findings<span class="count">{numberText(listed.length)}</span>
        </h2>
        {shownChannels.value.length > 1 && findings.length > 0 && (
          <Segmented
            label="Findings listed"
            options={scopes}
            value={findingScope.value}
            onChange={(scope) => (findingScope.value = scope)}
          />
        )}
      </div>
      <FindingFilters />
      {listed.length === 0 ? (
        <NoFindings />
      ) : (
        <ListBox
          label="Findings"
          count={listed.length}
          rowHeight={ROW_HEIGHT}
          selected={selected}
          selectedKey={`${selectedFinding.value?.key} ${arrangement}`}
          arrangement={arrangement}
          onSelect={(index) => selectFinding(listed[index])}
          row={(index) => (
            <FindingRow finding={findings[listed[index]]} track={tracks[findings[listed[index]].track]} />
          )}
        />
      )}
    </section>
  );
}
