import type { JSX } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../controls/Button';
import { ask } from '../engine/client';
import { shownPackets } from '../filter/applied';
import { capture } from '../state/capture';
import { notify, notifyError } from '../state/notices';
import { selectPacket } from '../state/selection';
import { numberText } from '../text';
import { type BarProps, PromptBar } from './PromptBar';

/** Selects a packet, and says so if the list cannot show it. */
export function goToPacket(packet: number): void {
  selectPacket(packet);
  ask('rowOfPacket', { filter: shownPackets.peek()?.filter ?? '', packet }).then(({ isShown }) => {
    if (!isShown) notify(`The filter hides packet ${packet} from the list.`);
  }, notifyError);
}

export function GoToBar(props: BarProps): JSX.Element {
  const [text, setText] = useState('');
  const [failure, setFailure] = useState<string | null>(null);
  const last = capture.value?.summary.packets ?? 0;

  const go = (): void => {
    const packet = Number(text.replace(/[\s,]/g, ''));
    if (!Number.isInteger(packet) || packet < 1 || packet > last) {
      return setFailure(`Packets are numbered from 1 to ${numberText(last)}.`);
    }
    goToPacket(packet);
    props.onClose();
  };
  return (
    <PromptBar
      {...{ ...props, text, failure }}
      label="Go to packet"
      placeholder="Packet number"
      onText={setText}
      onEnter={go}
    >
      <Button onClick={go}>Go</Button>
    </PromptBar>
  );
}
