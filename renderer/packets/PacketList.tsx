import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { useCommand } from '../commands/handlers';
import { Button } from '../controls/Button';
import { EmptyState } from '../controls/EmptyState';
import { applyFilter, shownPackets } from '../filter/applied';
import { FindBar } from './FindBar';
import { GoToBar } from './GoToBar';
import { goToNextMark, toggleMark, toggleTimeReference } from './marks';
import { PacketTable } from './PacketTable';
import './packets.css';
import { openInWireshark } from './wireshark';

export function PacketList(): JSX.Element {
  // A new object for each call, so that the same keys bring the focus back to a bar that is open.
  const [bar, setBar] = useState<{ name: 'find' | 'go-to' } | null>(null);
  useCommand('find', () => setBar({ name: 'find' }));
  useCommand('go-to-packet', () => setBar({ name: 'go-to' }));
  useCommand('mark-packet', toggleMark);
  useCommand('next-mark', goToNextMark);
  useCommand('time-reference', toggleTimeReference);
  useCommand('open-in-wireshark', openInWireshark);
  const close = (): void => {
    setBar(null);
    document.querySelector<HTMLElement>('.packet-table')?.focus();
  };

  const shown = shownPackets.value;
  return (
    <div class="packet-list">
      {bar?.name === 'find' && <FindBar call={bar} onClose={close} />}
      {bar?.name === 'go-to' && <GoToBar call={bar} onClose={close} />}
      {shown !== null && shown.count > 0 && <PacketTable shown={shown} />}
      {shown?.count === 0 && shown.filter === '' && <EmptyState title="The capture holds no packets" />}
      {shown?.count === 0 && shown.filter !== '' && (
        <EmptyState title="No packet matches the filter">
          <Button onClick={() => applyFilter('')}>Clear the Filter</Button>
        </EmptyState>
      )}
    </div>
  );
}
