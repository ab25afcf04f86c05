import type { JSX } from 'preact';
import { EmptyState } from '../controls/EmptyState';

/** Takes the workbench's place until a live capture's first packet. */
export function Waiting(): JSX.Element {
  return (
    <EmptyState title="Waiting for the first packet">
      Make a call now. If nothing comes during a call, check that its traffic passes this source.
    </EmptyState>
  );
}
