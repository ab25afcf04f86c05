import type { MenuItemConstructorOptions as Item } from 'electron';
import type { Menu, MenuCommand, RecentCapture } from '../renderer/host/types';

export interface MenuContext {
  mac: boolean;
  recent: RecentCapture[];
  run(commandId: string): void;
  openRecent(id: string): void;
  clearRecent(): void;
}

const SEPARATOR: Item = { type: 'separator' };
const CHORD = /(Cmd|Command|Ctrl|Control)\+/;

/** The page's menus, with what each system expects of an application added. */
export function menuTemplate(pageMenus: Menu[], context: MenuContext): Item[] {
  const menus = new Map<string, Item[]>([['File', []]]);
  // Without these entries, macOS gives text fields no clipboard keys.
  if (context.mac) menus.set('Edit', []);
  for (const { label, items } of pageMenus) {
    menus.set(
      label,
      items.map((item) => (item === 'separator' ? SEPARATOR : commandItem(item, context))),
    );
  }

  const file = menus.get('File') ?? [];
  file.splice(1, 0, { label: 'Open Recent', submenu: recentItems(context) });
  file.push(SEPARATOR, { role: context.mac ? 'close' : 'quit' });
  menus.get('View')?.push(SEPARATOR, { role: 'togglefullscreen' });
  if (context.mac) {
    const roles = ['undo', 'redo', 'cut', 'copy', 'paste', 'selectAll'] as const;
    menus.get('Edit')?.unshift(...roles.map((role) => ({ role })), SEPARATOR);
  } else {
    menus.get('Help')?.push(SEPARATOR, { role: 'about' });
  }

  const template = [...menus].map(([label, submenu]): Item => ({ label, submenu }));
  // Alt and its first letter open a menu.
  if (!context.mac) return template.map((menu) => ({ ...menu, label: `&${menu.label}` }));
  template.splice(menus.has('Help') ? -1 : template.length, 0, { role: 'windowMenu' });
  return [{ role: 'appMenu' }, ...template];
}

function commandItem(command: MenuCommand, context: MenuContext): Item {
  // macOS acts on every key that a menu shows, so a plain letter there would be lost to text fields.
  const showsKey = !context.mac || CHORD.test(command.accelerator ?? '');
  return {
    label: literal(command.label),
    enabled: command.enabled ?? true,
    click: () => context.run(command.id),
    ...(command.checked !== undefined && { type: 'checkbox', checked: command.checked }),
    ...(command.accelerator && showsKey && { accelerator: command.accelerator, registerAccelerator: false }),
  };
}

function recentItems({ recent, openRecent, clearRecent }: MenuContext): Item[] {
  const entries = recent.map(({ id, names, folder }) => {
    const others = names.length > 1 ? ` and ${names.length - 1} more` : '';
    return { label: literal(`${names[0]}${others} (${folder})`), click: () => openRecent(id) };
  });
  return [...entries, SEPARATOR, { label: 'Clear Recent Files', enabled: recent.length > 0, click: clearRecent }];
}

/** A single ampersand would mark an access key, and a control character could turn a file's name around. */
function literal(label: string): string {
  return label.replace(/[\p{Cc}\p{Bidi_Control}]/gu, ' ').replaceAll('&', '&&');
}
