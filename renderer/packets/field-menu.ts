import { detailText } from '../../engine/packets/detail-text';
import type { DetailLine } from '../../engine/packets/types';
import { applyFilter } from '../filter/applied';
import { prepareFilter } from '../filter/draft';
import { activeFilter } from '../state/view';
import { addColumn } from './columns';
import { copy } from './copy';
import type { MenuItem, Popup } from '../controls/PopupMenu';

function filterItems(filter: string): MenuItem[] {
  const active = activeFilter.peek();
  const filters = [
    ['Apply as Filter', filter],
    ['Apply Opposite as Filter', `!(${filter})`],
  ];
  if (active !== '') {
    filters.push(['… and Selected', `(${active}) && ${filter}`], ['… or Selected', `(${active}) || ${filter}`]);
  }
  const items = filters.map(([label, text]) => ({ label, run: () => applyFilter(text) }));
  return [...items, { label: 'Prepare as Filter', run: () => prepareFilter(filter) }];
}

export function fieldMenu(line: DetailLine): Popup['groups'] {
  const copies: [label: string, text: string | null, what: string][] = [
    ['Copy', detailText([line]), line.children.length > 0 ? 'the subtree' : 'the line'],
    ['Copy Value', line.value, 'the value'],
    ['Copy Field Name', line.field, 'the name'],
    ['Copy as Filter', line.filter, 'the filter'],
  ];
  const { field, value } = line;
  return [
    line.filter === null ? [] : filterItems(line.filter),
    field === null || value === null ? [] : [{ label: 'Apply as Column', run: () => addColumn(field) }],
    copies.flatMap(([label, text, what]) => (text === null ? [] : [{ label, run: () => copy(text, what) }])),
  ];
}
