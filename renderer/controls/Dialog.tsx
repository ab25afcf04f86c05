import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { openDialog } from '../state/view';
import { IconButton } from './IconButton';

interface Props {
  title: string;
  /** In CSS pixels. */
  width?: number;
  footer?: ComponentChildren;
  children: ComponentChildren;
  onClose?(): void;
}

export function closeDialog(): void {
  openDialog.value = null;
}

/** A modal dialog, open for as long as it is rendered. Escape closes it. */
export function Dialog({ title, width = 520, footer, children, onClose = closeDialog }: Props): JSX.Element {
  const element = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const dialog = element.current;
    dialog?.showModal();
    if (!dialog?.querySelector('[autofocus]')) dialog?.querySelector<HTMLElement>('.dialog-body')?.focus();
    // Closing, unlike removal, hands the focus back.
    return () => dialog?.close();
  }, []);
  const cancel = (event: Event): void => {
    if (event.target !== element.current) return;
    event.preventDefault();
    onClose();
  };

  return (
    <dialog ref={element} class="dialog" style={{ width: `${width}px` }} aria-label={title} onCancel={cancel}>
      <header>
        <h2 class="truncate">{title}</h2>
        <IconButton icon="close" label="Close" onClick={onClose} />
      </header>
      <div class="dialog-body" tabIndex={-1}>
        {children}
      </div>
      {footer && <footer>{footer}</footer>}
    </dialog>
  );
}
