import { computed } from '@preact/signals';
import type { Menu, MenuCommand } from '../host/types';
import { isFollowing, themeChoice, timeFormat } from '../state/view';
import { isEnabled } from './handlers';
import { COMMANDS, MENUS, type CommandId } from './table';

function isChecked(id: CommandId): boolean | undefined {
  if (id.startsWith('time-')) return id === `time-${timeFormat.value}`;
  if (id.startsWith('theme-')) return id === `theme-${themeChoice.value}`;
  if (id === 'follow-live') return isFollowing.value;
  return undefined;
}

function itemOf(id: CommandId): MenuCommand {
  const { label, keys } = COMMANDS[id];
  return {
    id,
    label,
    accelerator: keys?.[0].replace('Mod', 'CmdOrCtrl'),
    enabled: isEnabled(id),
    checked: isChecked(id),
  };
}

/** The same menus serve Electron and the bar in the window. */
export const menus = computed<Menu[]>(() =>
  Object.entries(MENUS).map(([label, groups]) => ({
    label,
    items: groups.flatMap((group) => ['separator' as const, ...group.map(itemOf)]).slice(1),
  })),
);
