import type { ComponentChildren, JSX } from 'preact';
import { KIND_LABELS, KIND_NAMES, LEAD_IN_LABELS, LEAD_IN_NAMES } from '../../dissectors/frame';
import { SeverityMark } from '../controls/SeverityMark';
import { selectPacket } from '../state/selection';
import { activeTab } from '../state/view';
import { numberText } from '../text';
import type { Grade } from '../../engine/report/grade';

const LABELS_BY_NAME = new Map<string | null, string | null>([
  ...KIND_NAMES.map((name, kind) => [name, KIND_LABELS[kind]] as const),
  ...LEAD_IN_NAMES.map((name, leadIn) => [name, LEAD_IN_LABELS[leadIn]] as const),
]);

/** Such as "250 speech, 4 SID_FIRST". */
export function countsText(counts: Record<string, number>): string {
  return Object.entries(counts)
    .map(([name, count]) => `${numberText(count)}\u00a0${LABELS_BY_NAME.get(name) ?? name}`)
    .join(', ');
}

export function Section({ title, children }: { title: string; children: ComponentChildren }): JSX.Element {
  return (
    <section>
      <h3>{title}</h3>
      {children}
    </section>
  );
}

/** A sentence with a mark before it. */
export function Remark({ severity, children }: { severity: Grade; children: ComponentChildren }): JSX.Element {
  return (
    <p class="remark">
      <SeverityMark severity={severity} />
      <span>{children}</span>
    </p>
  );
}

export function PacketLink({ packet, before }: { packet: number; before?: () => void }): JSX.Element {
  const show = (): void => {
    before?.();
    activeTab.value = 'packets';
    selectPacket(packet);
  };
  return (
    <button type="button" class="link" onClick={show}>
      packet {packet}
    </button>
  );
}
