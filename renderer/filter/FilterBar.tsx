import type { JSX } from 'preact';
import { useRef, useState } from 'preact/hooks';
import type { FilterProblem } from '../../engine/filter/problem';
import { Button } from '../controls/Button';
import { Icon } from '../controls/Icon';
import { IconButton } from '../controls/IconButton';
import { ProgressBar } from '../controls/ProgressBar';
import { ask } from '../engine/client';
import { useAnswer } from '../state/use-answer';
import { type Popup, PopupMenu } from '../controls/PopupMenu';
import { capture } from '../state/capture';
import { notifyError } from '../state/notices';
import { activeFilter } from '../state/view';
import { counted, numberText } from '../text';
import { abandonFilter, applyFilter, filterProgress, shownPackets } from './applied';
import { draft, prepareFilter } from './draft';
import './filter.css';
import { FilterButtons } from './FilterButtons';
import { FilterInput } from './FilterInput';
import { forgetHistory, history } from './history';

/** Offered below the history, so that the menu teaches something from the first day. */
const EXAMPLES = ['dtx.rule', 'dtx.kind in {sid_first, sid_update}', 'rtp.marker == 1', 'gsm_abis_rsl'];
const MENU_GAP = 4;

function historyMenu(): Popup['groups'] {
  const item = (filter: string): Popup['groups'][0][0] => ({ label: filter, run: () => applyFilter(filter) });
  const examples = EXAMPLES.filter((example) => !history.value.includes(example));
  const forget = history.value.length > 0 ? [{ label: 'Clear History', run: forgetHistory }] : [];
  return [history.value.map(item), examples.map(item), forget];
}

/** A faulty filter is not applied: the bar already says what is wrong with it. */
async function applyDraft(): Promise<void> {
  const text = draft.peek();
  if ((await ask('checkFilter', { text })) === null && text === draft.peek()) applyFilter(text);
}

function leave(): void {
  if (filterProgress.peek() !== null) return abandonFilter();
  document.querySelector<HTMLElement>('.packet-table, [data-pane=tabs]:not(:has(.packet-table))')?.focus();
}

export function FilterBar(): JSX.Element {
  const field = useRef<HTMLDivElement>(null);
  const [popup, setPopup] = useState<Popup | null>(null);
  const isBlank = draft.value.trim() === '';
  const check = useAnswer('checkFilter', isBlank ? null : { text: draft.value });
  const problem = check.answer ?? null;

  const showHistory = (): void => {
    const { left, bottom } = field.current!.getBoundingClientRect();
    setPopup({ x: left, y: bottom + MENU_GAP, groups: historyMenu() });
  };
  const apply = (): unknown => applyDraft().catch(notifyError);
  const state = problem ? 'invalid' : 'valid';
  return (
    <div class="filter-bar" data-pane="filter" tabIndex={-1}>
      <div ref={field} class="filter-field" data-state={check.answer === undefined ? undefined : state}>
        <button
          type="button"
          class="filter-history"
          title="Recent Filters (↓)"
          aria-label="Recent filters"
          onClick={showHistory}
        >
          <Icon name="filter" />
          <Icon name="down" size={9} />
        </button>
        <FilterInput problem={problem} keys={{ onEnter: apply, onEscape: leave, onArrowDown: showHistory }} />
        {problem && <ProblemNote problem={problem} />}
        {!problem && draft.value.trim() !== activeFilter.value && (
          <Button variant="quiet" onClick={apply}>
            Apply <kbd>Enter</kbd>
          </Button>
        )}
        {(!isBlank || activeFilter.value !== '') && (
          <IconButton icon="close" label="Clear the Filter" onClick={() => applyFilter('')} />
        )}
      </div>
      <FilterStatus />
      <FilterButtons />
      {popup && <PopupMenu popup={popup} onClose={() => setPopup(null)} />}
    </div>
  );
}

function ProblemNote({ problem }: { problem: FilterProblem }): JSX.Element {
  const { message, suggestion, start, end } = problem;
  const correct = (): void => prepareFilter(draft.value.slice(0, start) + suggestion + draft.value.slice(end));
  return (
    <>
      <span class="filter-problem truncate" role="status" title={message}>
        {message}
      </span>
      {suggestion !== null && (
        <Button variant="quiet" onClick={correct}>
          Correct It
        </Button>
      )}
    </>
  );
}

function FilterStatus(): JSX.Element | null {
  const shown = shownPackets.value;
  if (filterProgress.value === null) {
    const total = counted(capture.value?.summary.packets ?? 0, 'packet');
    return shown?.filter ? <span class="filter-status">{`${numberText(shown.count)} of ${total}`}</span> : null;
  }
  return (
    <span class="filter-status">
      <ProgressBar fraction={filterProgress.value} />
      <IconButton icon="stop" label="Stop Filtering (Esc)" onClick={abandonFilter} />
    </span>
  );
}
