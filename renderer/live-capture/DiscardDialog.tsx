import type { JSX } from 'preact';
import { Button } from '../controls/Button';
import { Dialog } from '../controls/Dialog';
import { notifyError } from '../state/notices';
import { answerDiscard, saveLive } from './session';

/** Asks before a live capture that is not saved gives way to another. */
export function DiscardDialog(): JSX.Element | null {
  const answer = answerDiscard.value;
  if (!answer) return null;
  const save = (): void =>
    void saveLive().then(answer, (error: unknown) => {
      answer(false);
      notifyError(error);
    });
  const footer = (
    <>
      <Button onClick={() => answer(true)}>Discard</Button>
      <span class="spacer" />
      <Button onClick={() => answer(false)}>Cancel</Button>
      <Button variant="primary" icon="export" onClick={save}>
        Save…
      </Button>
    </>
  );
  return (
    <Dialog title="Save the live capture?" width={420} footer={footer} onClose={() => answer(false)}>
      The live capture is about to be closed. What is not saved is then deleted.
    </Dialog>
  );
}
