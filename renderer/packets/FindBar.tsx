import { signal } from '@preact/signals';
import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import type { SearchMode } from '../../engine/packets/types';
import { IconButton } from '../controls/IconButton';
import { ProgressBar } from '../controls/ProgressBar';
import { Segmented } from '../controls/Segmented';
import { ask, isAbort } from '../engine/client';
import { shownPackets } from '../filter/applied';
import { selection, selectPacket } from '../state/selection';
import { type BarProps, PromptBar } from './PromptBar';

const MODES: { value: SearchMode; label: string }[] = [
  { value: 'text', label: 'Text' },
  { value: 'hex', label: 'Bytes' },
  { value: 'filter', label: 'Filter' },
];
const PLACEHOLDERS: Record<SearchMode, string> = {
  text: 'Find text in the list',
  hex: 'Find bytes, such as f0 44',
  filter: 'Find by filter',
};

// They outlast the bar, so that it opens with the last search.
const mode = signal<SearchMode>('text');
const text = signal('');

export function FindBar(props: BarProps): JSX.Element {
  const [failure, setFailure] = useState<string | null>(null);
  const [progress, setProgress] = useState<number | null>(null);
  const running = useRef<AbortController | null>(null);
  useEffect(() => () => running.current?.abort(), []);

  const find = async (backwards: boolean): Promise<void> => {
    running.current?.abort();
    if (text.value.trim() === '') return;
    const { signal } = (running.current = new AbortController());
    const place = { filter: shownPackets.peek()?.filter ?? '', from: selection.peek().packet ?? 0, backwards };
    try {
      const request = { ...place, mode: mode.value, text: text.value };
      const packet = await ask('findPacket', request, { signal, onProgress: setProgress });
      setFailure(packet === null ? 'No packet in the list matches.' : null);
      if (packet !== null) selectPacket(packet);
    } catch (error) {
      if (!isAbort(error)) setFailure((error as Error).message);
    } finally {
      setProgress(null);
    }
  };
  const onText = (typed: string): void => {
    text.value = typed;
    setFailure(null);
  };

  return (
    <PromptBar
      {...{ ...props, failure, onText }}
      label="Find packet"
      placeholder={PLACEHOLDERS[mode.value]}
      text={text.value}
      onEnter={find}
    >
      <Segmented label="Find by" options={MODES} value={mode.value} onChange={(chosen) => (mode.value = chosen)} />
      <IconButton icon="up" label="Previous Match (Shift+Enter)" onClick={() => find(true)} />
      <IconButton icon="down" label="Next Match (Enter)" onClick={() => find(false)} />
      {progress !== null && <ProgressBar fraction={progress} />}
    </PromptBar>
  );
}
