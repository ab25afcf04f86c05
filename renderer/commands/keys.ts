import { COMMAND_IDS, COMMANDS, type CommandId } from './table';

type KeyPress = Pick<KeyboardEvent, 'key' | 'code' | 'ctrlKey' | 'metaKey' | 'shiftKey' | 'altKey'>;

const COMMAND_BY_KEY = new Map(COMMAND_IDS.flatMap((id) => (COMMANDS[id].keys ?? []).map((key) => [key, id])));

function keyNameOf({ key, code }: KeyPress): string {
  if (key === ' ') return 'Space';
  // On a layout without Latin letters, the key's place says which letter is meant.
  if (/^\p{L}$/u.test(key) && !/[a-z]/i.test(key) && code.startsWith('Key')) return code.slice('Key'.length);
  return key.length === 1 ? key.toUpperCase() : key;
}

export function commandFor(press: KeyPress): CommandId | undefined {
  if (press.altKey) return undefined;
  const name = keyNameOf(press);
  // Which signs and digits need Shift depends on the layout.
  const shift = press.shiftKey && /^[A-Z]/.test(name) ? 'Shift+' : '';
  const mod = press.ctrlKey || press.metaKey ? 'Mod+' : '';
  return COMMAND_BY_KEY.get(mod + shift + name);
}

/** A key of the table as it is printed on this system. */
export function keyLabel(key: string): string {
  const onMac = navigator.userAgent.includes('Macintosh');
  return onMac ? key.replace('Mod+', '⌘').replace('Shift+', '⇧') : key.replace('Mod+', 'Ctrl+');
}

/** A command's name and its key, for a tooltip. */
export function tipOf(id: CommandId): string {
  const { label, keys } = COMMANDS[id];
  return label.replace('…', '') + (keys ? ` (${keyLabel(keys[0])})` : '');
}
