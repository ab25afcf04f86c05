import type { Signal } from '@preact/signals';
import type { JSX } from 'preact';
import type { Blame, Severity } from '../../correlator/catalog/rules';
import { groupBy } from '../../correlator/grouping';
import { capture } from '../state/capture';
import { blamesOf, findingsInScope, wantedBlame, wantedSeverity } from '../state/finding-list';
import { numberText } from '../text';

/** So many fit in the list on a laptop, and need no narrowing. */
const FEW_FINDINGS = 8;

const SEVERITY_TAGS: Record<Severity, string> = { error: 'Error', warning: 'Warning', info: 'Info' };

export const BLAME_TAGS: Record<Blame, string> = {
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

interface ChoiceProps<Value extends string> {
  label: string;
  anyLabel: string;
  tags: Record<Value, string>;
  /** Those of all findings. Only those that occur are offered. */
  values: readonly Value[];
  wanted: Signal<Value | null>;
}

function Choice<Value extends string>({ label, anyLabel, tags, values, wanted }: ChoiceProps<Value>): JSX.Element {
  const groups = groupBy(values, (value) => value);
  const offered = (Object.keys(tags) as Value[]).filter((value) => groups.has(value) || value === wanted.value);
  return (
    <select
      class="text-input"
      aria-label={label}
      data-narrows={wanted.value !== null}
      value={wanted.value ?? ''}
      onChange={(event) => (wanted.value = (event.currentTarget.value as Value) || null)}
    >
      <option value="">{anyLabel}</option>
      {offered.map((value) => (
        <option key={value} value={value}>
          {tags[value]} ({numberText(groups.get(value)?.length ?? 0)})
        </option>
      ))}
    </select>
  );
}

export function FindingFilters(): JSX.Element | null {
  const isNarrowed = wantedSeverity.value !== null || wantedBlame.value !== null;
  if (!isNarrowed && (capture.value?.findings.length ?? 0) <= FEW_FINDINGS) return null;
  const severities = findingsInScope.value.map(({ severity }) => severity);
  const blames = findingsInScope.value.flatMap(blamesOf);
  return (
    <div class="bar finding-filters">
      <Choice
        label="Severity"
        anyLabel="Any severity"
        tags={SEVERITY_TAGS}
        values={severities}
        wanted={wantedSeverity}
      />
      <Choice label="Party at fault" anyLabel="Any party" tags={BLAME_TAGS} values={blames} wanted={wantedBlame} />
    </div>
  );
}
