import { detailText } from '../../engine/packets/detail-text';
import type { Row } from '../../engine/packets/types';
import { runCommand } from '../commands/handlers';
import { COMMANDS, type CommandId } from '../commands/table';
import { ask } from '../engine/client';
import { applyFilter } from '../filter/applied';
import { host } from '../host/host';
import { fieldColumns, removeColumn } from './columns';
import { copy } from './copy';
import { marks } from './marks';
import type { MenuItem, Popup } from '../controls/PopupMenu';

export function copyRow({ number, time, source, destination, protocol, length, fields, info, context }: Row): void {
  copy(
    [number, time, source, destination, protocol, length, ...fields, `${info} ${context}`.trim()].join('\t'),
    `packet ${number}`,
  );
}

export async function rowMenu(row: Row): Promise<Popup['groups']> {
  const packet = row.number;
  const [related, detail, hasWireshark] = await Promise.all([
    ask('relatedFilters', { packet }),
    ask('packetDetail', { packet }),
    host.hasWireshark(),
  ]);
  return [
    related.map(({ what, filter }) => ({ label: `Filter by This ${what}`, run: () => applyFilter(filter) })),
    [
      { label: 'Copy Row', run: () => copyRow(row) },
      { label: 'Copy All Fields', run: () => copy(detailText(detail.lines), `the fields of packet ${packet}`) },
    ],
    [commandItem('mark-packet'), ...marksItems(), commandItem('time-reference')],
    timeItems(),
    hasWireshark ? [commandItem('open-in-wireshark')] : [],
  ];
}

export function headerMenu(): Popup['groups'] {
  const removals = fieldColumns
    .peek()
    .map((field) => ({ label: `Remove Column ${field}`, run: () => removeColumn(field) }));
  return [timeItems(), removals];
}

function commandItem(id: CommandId): MenuItem {
  return { label: COMMANDS[id].label, run: () => runCommand(id) };
}

function timeItems(): MenuItem[] {
  return (['time-relative', 'time-utc', 'time-frame'] as const).map(commandItem);
}

function marksItems(): MenuItem[] {
  if (marks.peek().length === 0) return [];
  return [
    { label: 'Filter by Marks', run: () => applyFilter(`frame.number in {${marks.peek().join(', ')}}`) },
    { label: 'Unmark All', run: () => (marks.value = []) },
  ];
}
