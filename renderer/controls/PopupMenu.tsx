import type { JSX } from 'preact';
import { Fragment } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { rowAfterKey } from './row-keys';

export interface MenuItem {
  readonly label: string;
  readonly run: () => void;
}

export interface Popup {
  /** In the window, in CSS pixels. */
  readonly x: number;
  readonly y: number;
  readonly groups: readonly (readonly MenuItem[])[];
}

const WINDOW_MARGIN = 6;

/** A menu at a point. It gives the focus back when it closes. */
export function PopupMenu({ popup, onClose }: { popup: Popup; onClose(): void }): JSX.Element {
  const ref = useRef<HTMLDivElement>(null);

  useLayoutEffect(() => {
    const menu = ref.current!;
    const opener = document.activeElement as HTMLElement | null;
    menu.showPopover();
    menu.style.left = `${Math.min(popup.x, innerWidth - menu.offsetWidth - WINDOW_MARGIN)}px`;
    menu.style.top = `${Math.min(popup.y, innerHeight - menu.offsetHeight - WINDOW_MARGIN)}px`;
    menu.focus();
    return () => {
      if (menu.contains(document.activeElement)) opener?.focus();
    };
  }, [popup]);

  const onKeyDown = (event: KeyboardEvent): void => {
    event.stopPropagation();
    const buttons = [...ref.current!.querySelectorAll('button')];
    const focused = buttons.findIndex((button) => button === document.activeElement);
    const next = rowAfterKey(event, focused, buttons.length, buttons.length);
    if (next !== null) buttons[next].focus();
    else if (event.key === 'Escape') onClose();
    else return;
    event.preventDefault();
  };
  const onFocusOut = (event: FocusEvent): void => {
    if (!ref.current?.contains(event.relatedTarget as Node | null)) onClose();
  };
  const choose = (item: MenuItem): void => {
    onClose();
    item.run();
  };

  const groups = popup.groups.filter((group) => group.length > 0);
  return (
    <div ref={ref} class="menu popup-menu" role="menu" popover="manual" tabIndex={-1} {...{ onKeyDown, onFocusOut }}>
      {groups.map((group, index) => (
        <Fragment key={index}>
          {index > 0 && <hr />}
          {group.map((item) => (
            <button key={item.label} type="button" role="menuitem" onClick={() => choose(item)}>
              <span class="truncate">{item.label}</span>
            </button>
          ))}
        </Fragment>
      ))}
    </div>
  );
}
