import { useSignal } from '@preact/signals';
import type { JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { runCommand, useCommand } from '../commands/handlers';
import { keyLabel } from '../commands/keys';
import { menus } from '../commands/menus';
import { COMMANDS, type CommandId } from '../commands/table';
import { Icon } from '../controls/Icon';
import { useList } from '../controls/use-list';
import { host } from '../host/host';
import type { Menu } from '../host/types';
import { titleOf } from '../state/capture';
import { openFiles } from '../state/opening';

const MOST_RECENT_FILES = 6;

function RecentItems(): JSX.Element {
  const recent = useList(host.recentCaptures);
  return (
    <>
      {recent.length > 0 && <hr />}
      {recent.slice(0, MOST_RECENT_FILES).map(({ id, names, folder }) => (
        <button key={id} role="menuitem" title={folder} onClick={() => openFiles(host.openRecent(id))}>
          <span class="truncate">{titleOf(names)}</span>
        </button>
      ))}
    </>
  );
}

function MenuItems({ menu, onDone }: { menu: Menu; onDone(): void }): JSX.Element {
  const list = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => list.current?.focus(), []);
  const moveFocus = (event: KeyboardEvent): void => {
    if (event.key !== 'ArrowDown' && event.key !== 'ArrowUp') return;
    const items = [...(list.current?.querySelectorAll<HTMLElement>('button:enabled') ?? [])];
    const current = items.findIndex((item) => item === document.activeElement);
    items.at(event.key === 'ArrowDown' ? (current + 1) % items.length : Math.max(current, 0) - 1)?.focus();
  };

  return (
    <div ref={list} class="menu" role="menu" tabIndex={-1} onKeyDown={moveFocus} onClick={onDone}>
      {menu.items.map((item) => {
        if (item === 'separator') return <hr />;
        const id = item.id as CommandId;
        const key = COMMANDS[id].keys?.[0];
        const role = item.checked === undefined ? 'menuitem' : 'menuitemradio';
        return (
          <button role={role} aria-checked={item.checked} disabled={!item.enabled} onClick={() => runCommand(id)}>
            {item.checked && <Icon name="check" size={12} />}
            <span class="spacer">{item.label}</span>
            {key && <span class="faint">{keyLabel(key)}</span>}
          </button>
        );
      })}
      {menu.label === 'File' && <RecentItems />}
    </div>
  );
}

/** Stands in for the native menu where there is none. */
export function MenuBar(): JSX.Element {
  const bar = useRef<HTMLDivElement>(null);
  const open = useSignal<number | null>(null);
  const close = (): void => void (open.value = null);
  const show = (index: number): void => {
    // The focus must not fall out of the bar when the menu that has it goes.
    bar.current?.querySelectorAll<HTMLElement>('[aria-haspopup]')[index].focus();
    open.value = index;
  };
  useCommand('open-menu', () => show(0));
  const onKeyDown = (event: KeyboardEvent): void => {
    if (open.value === null) return;
    const count = menus.value.length;
    if (event.key === 'ArrowRight') show((open.value + 1) % count);
    if (event.key === 'ArrowLeft') show((open.value + count - 1) % count);
    if (event.key !== 'Escape') return;
    show(open.value);
    close();
  };
  const onFocusOut = ({ relatedTarget }: FocusEvent): void => {
    if (!bar.current?.contains(relatedTarget as Node | null)) close();
  };

  return (
    <div ref={bar} class="menu-bar" role="menubar" onKeyDown={onKeyDown} onFocusOut={onFocusOut}>
      {menus.value.map((menu, index) => (
        <div key={menu.label}>
          <button
            role="menuitem"
            aria-haspopup="menu"
            aria-expanded={open.value === index}
            onClick={() => (open.value === index ? close() : show(index))}
            onPointerEnter={() => open.value !== null && show(index)}
          >
            {menu.label}
          </button>
          {open.value === index && <MenuItems menu={menu} onDone={close} />}
        </div>
      ))}
    </div>
  );
}
