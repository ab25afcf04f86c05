import { detailText } from '../../engine/packets/detail-text';
import type { Row } from '../../engine/packets/types';
import { runCommand } from '../commands/handlers';
import { COMMANDS } from '../commands/table';
import { ask } from '../engine/client';
import { applyFilter } from '../filter/applied';
import { copy } from './copy';
import type { Popup } from '../controls/PopupMenu';

export function copyRow({ number, time, source, destination, protocol, length, info, context }: Row): void {
  copy(
    [number, time, source, destination, protocol, length, `${info} ${context}`.trim()].join('\t'),
    `packet ${number}`,
  );
}

export async function rowMenu(row: Row): Promise<Popup['groups']> {
  const packet = row.number;
  const [related, detail] = await Promise.all([ask('relatedFilters', { packet }), ask('packetDetail', { packet })]);
  return [
    related.map(({ what, filter }) => ({ label: `Filter by This ${what}`, run: () => applyFilter(filter) })),
    [
      { label: 'Copy Row', run: () => copyRow(row) },
      { label: 'Copy All Fields', run: () => copy(detailText(detail.lines), `the fields of packet ${packet}`) },
    ],
    ...timeMenu(),
  ];
}

export function timeMenu(): Popup['groups'] {
  const commands = ['time-relative', 'time-utc', 'time-frame'] as const;
  return [commands.map((id) => ({ label: COMMANDS[id].label, run: () => runCommand(id) }))];
}
