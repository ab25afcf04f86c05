import type { JSX, RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { commandFor } from '../commands/keys';
import { Button } from '../controls/Button';
import { EmptyState } from '../controls/EmptyState';
import { Icon } from '../controls/Icon';
import { ListBox } from '../lists/ListBox';
import { callOrder, callSearch, foundCalls, listedCalls, markedCallKey, openListedCall } from '../state/call-list';
import { capture, lineage } from '../state/capture';
import { chooseCause, chosenCauseKey } from '../state/narrowing';
import { counted, numberText } from '../text';
import { COLUMN_NAMES, COLUMNS, orderAfterClick } from '../../engine/overview/call-columns';
import { CallRow } from './CallRow';

const ROW_HEIGHT = 24;
const SEARCH_HINT = 'Find a call: number, IMSI, IMEI or time, such as +44 7700 900123 at 14:05';

function markRow(index: number): void {
  markedCallKey.value = listedCalls.peek()[index].key;
}

function Headings(): JSX.Element {
  const { column, isDescending } = callOrder.value;
  const hasClock = Boolean(capture.value?.capture.start);
  return (
    <div class="call-cells call-headings" role="group" aria-label="Sort the calls">
      {COLUMN_NAMES.map((name) => (
        <button
          key={name}
          type="button"
          data-column={name}
          aria-pressed={name === column}
          title={name === 'cost' ? 'Seconds of speech that were lost, clipped or concealed' : undefined}
          onClick={() => (callOrder.value = orderAfterClick(callOrder.peek(), name))}
        >
          {COLUMNS[name].heading}
          {name === 'start' && hasClock && ' (UTC)'}
          {name === column && <Icon name={isDescending ? 'down' : 'up'} size={10} />}
        </button>
      ))}
    </div>
  );
}

function NoCalls(): JSX.Element {
  const elsewhere = foundCalls.value.length;
  if (callSearch.value === '') return <EmptyState title="No call" />;
  if (elsewhere > 0) {
    return (
      <EmptyState title="No call with this cause fits">
        <Button onClick={() => chooseCause(null)}>Show {counted(elsewhere, 'other call')}</Button>
      </EmptyState>
    );
  }
  return (
    <EmptyState title="No call fits">
      Try the last digits of the number alone, or the time alone. A number is known only if the capture has the start of
      the call.
    </EmptyState>
  );
}

/** Here, the keys that find or filter packets find a call. */
function useFindKeys(search: RefObject<HTMLInputElement | null>): void {
  useLayoutEffect(() => {
    const onKeyDown = (event: KeyboardEvent): void => {
      const command = commandFor(event);
      const isFind = command === 'find' || (command === 'focus-filter' && event.target !== search.current);
      if (!isFind || document.querySelector('dialog[open]')) return;
      event.preventDefault();
      search.current?.focus();
      search.current?.select();
    };
    document.addEventListener('keydown', onKeyDown);
    return () => document.removeEventListener('keydown', onKeyDown);
  }, []);
}

export function CallsPane(): JSX.Element {
  const pane = useRef<HTMLElement>(null);
  const search = useRef<HTMLInputElement>(null);
  const calls = listedCalls.value;
  const all = capture.value?.calls.length ?? 0;
  const marked = calls.findIndex(({ key }) => key === markedCallKey.value);
  const focusRows = (): void => pane.current?.querySelector<HTMLElement>('[role=listbox]')?.focus();
  useFindKeys(search);
  // Back from a call, the keys go on from its row.
  useLayoutEffect(() => (marked < 0 ? search.current?.focus() : focusRows()), [lineage.value]);

  const onSearchKey = (event: KeyboardEvent): void => {
    if (calls.length === 0 || (event.key !== 'Enter' && event.key !== 'ArrowDown')) return;
    event.preventDefault();
    if (event.key === 'Enter') return openListedCall(calls[0]);
    markRow(0);
    focusRows();
  };
  const onSearch = (text: string): void => {
    markedCallKey.value = null;
    callSearch.value = text;
  };

  return (
    <section ref={pane} class="pane calls" data-pane="calls" tabIndex={-1} aria-label="Calls">
      <div class="bar">
        <h2>
          Calls
          <span class="count" role="status">
            {calls.length < all && `${numberText(calls.length)} of `}
            {numberText(all)}
          </span>
        </h2>
        <label class="call-search">
          <Icon name="search" />
          <input
            ref={search}
            class="text-input"
            type="search"
            tabIndex={0}
            aria-label="Find a call"
            placeholder={SEARCH_HINT}
            spellcheck={false}
            value={callSearch.value}
            onInput={(event) => onSearch(event.currentTarget.value)}
            onKeyDown={onSearchKey}
          />
        </label>
        <span class="spacer" />
        <span class="faint truncate">Click a call to open its timeline</span>
      </div>
      <Headings />
      {calls.length === 0 ? (
        <NoCalls />
      ) : (
        <ListBox
          label="Calls"
          count={calls.length}
          rowHeight={ROW_HEIGHT}
          selected={marked}
          selectedKey={markedCallKey.value ?? undefined}
          arrangement={JSON.stringify([callOrder.value, callSearch.value, chosenCauseKey.value, lineage.value])}
          onSelect={markRow}
          onActivate={(index) => openListedCall(calls[index])}
          row={(index) => <CallRow call={calls[index]} />}
        />
      )}
    </section>
  );
}
