import type { JSX } from 'preact';

export function ProvisionalTag(): JSX.Element {
  return (
    <span class="provisional" title="Its call is still open. What comes later may change or withdraw it.">
      provisional
    </span>
  );
}
