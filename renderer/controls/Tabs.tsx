import type { JSX } from 'preact';

interface Props<Value> {
  tabs: readonly { value: Value; label: string; count?: number }[];
  value: Value;
  onChange(value: Value): void;
}

export function Tabs<Value>({ tabs, value, onChange }: Props<Value>): JSX.Element {
  return (
    <div class="tabs" role="tablist">
      {tabs.map((tab) => (
        <button
          key={tab.label}
          type="button"
          role="tab"
          aria-selected={tab.value === value}
          onClick={() => onChange(tab.value)}
        >
          {tab.label}
          {tab.count !== undefined && <span class="count">{tab.count.toLocaleString('en')}</span>}
        </button>
      ))}
    </div>
  );
}
