import type { ComponentChildren, JSX } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { IconButton } from '../controls/IconButton';

export interface BarProps {
  /** Another object each time that the bar is called for. */
  call: object;
  onClose(): void;
}

interface Props extends BarProps {
  label: string;
  placeholder: string;
  text: string;
  /** Why the last attempt led nowhere. */
  failure: string | null;
  onText(text: string): void;
  onEnter(withShift: boolean): void;
  children?: ComponentChildren;
}

/** One line of input above the packet list. */
export function PromptBar(props: Props): JSX.Element {
  const input = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    input.current?.focus();
    input.current?.select();
  }, [props.call]);

  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key === 'Escape') props.onClose();
    else if (event.key === 'Enter' && event.target === input.current) props.onEnter(event.shiftKey);
    else return;
    event.preventDefault();
  };
  return (
    <div class="bar prompt-bar" role="search" onKeyDown={onKeyDown}>
      <input
        ref={input}
        class="text-input"
        aria-label={props.label}
        aria-invalid={props.failure !== null}
        placeholder={props.placeholder}
        spellcheck={false}
        value={props.text}
        onInput={(event) => props.onText(event.currentTarget.value)}
      />
      {props.children}
      <span class="failure truncate spacer" role="status" title={props.failure ?? undefined}>
        {props.failure}
      </span>
      <IconButton icon="close" label="Close (Esc)" onClick={props.onClose} />
    </div>
  );
}
