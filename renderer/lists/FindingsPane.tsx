import { computed } from '@preact/signals';
import type { JSX } from 'preact';
import type { Blame } from '../../correlator/catalog/rules';
import type { FindingOutline, TrackOutline } from '../../engine/timeline/outline';
import { EmptyState } from '../controls/EmptyState';
import { ProvisionalTag } from '../controls/ProvisionalTag';
import { Segmented } from '../controls/Segmented';
import { SeverityMark } from '../controls/SeverityMark';
import { capture, channelsById } from '../state/capture';
import { findingScope, listedFindings } from '../state/finding-list';
import { isCapturing } from '../state/live';
import { selectedChannel, selectedFinding, selectFinding } from '../state/selection';
import { numberText } from '../text';
import { timeText } from '../state/time-text';
import { ListBox } from './ListBox';

const ROW_HEIGHT = 42;

const BLAME_TAGS: Record<Blame, string> = {
  ms: 'Mobile',
  bts: 'BTS',
  mgw: 'Gateway',
  transport: 'Transport',
  radio: 'Radio',
  capture: 'Capture',
  'ms-radio-or-bts': 'Uplink path',
  'radio-or-bts': 'Radio or BTS',
  sender: 'Sender',
  'sender-or-transport': 'Sender or transport',
};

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
  const where =
    findingScope.value === 'channel' && selectedChannel.value ? `on ${selectedChannel.value.label}` : 'in this capture';
  if (isCapturing.value) return <EmptyState title="No findings so far">They appear here as calls go on.</EmptyState>;
  return <EmptyState title="No findings">No rule is broken {where}.</EmptyState>;
}

export function FindingsPane(): JSX.Element {
  const { findings = [], channels = [], tracks = [] } = capture.value ?? {};
  const listed = listedFindings.value;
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
        {channels.length > 1 && findings.length > 0 && (
          <Segmented
            label="Findings listed"
            options={scopes}
            value={findingScope.value}
            onChange={(scope) => (findingScope.value = scope)}
          />
        )}
      </div>
      {listed.length === 0 ? (
        <NoFindings />
      ) : (
        <ListBox
          label="Findings"
          count={listed.length}
          rowHeight={ROW_HEIGHT}
          selected={listed.indexOf(selectedFinding.value?.id ?? -1)}
          selectedKey={selectedFinding.value ? `${selectedFinding.value.key} ${findingScope.value}` : undefined}
          onSelect={(index) => selectFinding(listed[index])}
          row={(index) => (
            <FindingRow finding={findings[listed[index]]} track={tracks[findings[listed[index]].track]} />
          )}
        />
      )}
    </section>
  );
}
