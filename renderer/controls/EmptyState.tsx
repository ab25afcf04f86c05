import type { ComponentChildren, JSX } from 'preact';

export function EmptyState({ title, children }: { title: string; children?: ComponentChildren }): JSX.Element {
  return (
    <div class="empty-state">
      <h3>{title}</h3>
      {children && <div>{children}</div>}
    </div>
  );
}
