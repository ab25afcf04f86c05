import type { JSX } from 'preact';
import { useEffect, useRef, useState } from 'preact/hooks';
import { BLANK_PROFILE } from '../../engine/profile/edit-profile';
import { Button } from '../controls/Button';
import { closeDialog, Dialog } from '../controls/Dialog';
import { capture } from '../state/capture';
import { notifyError } from '../state/notices';
import { applyDraft, draft, draftError, isDraftApplied, readProfileFile, saveDraft } from './draft';
import { loadProfileEditor, type ProfileEditor } from './editor';
import './profile.css';

const HINT = 'Ctrl+Space lists what can go at the cursor. A saved profile also works with --profile.';

function submit(): void {
  if (draftError.peek()) return;
  // The window shows the progress of the new analysis, and lets the user cancel it.
  closeDialog();
  applyDraft().catch(notifyError);
}

export function ProfileDialog(): JSX.Element {
  const editorElement = useRef<HTMLDivElement>(null);
  const fileInput = useRef<HTMLInputElement>(null);
  const [editor, setEditor] = useState<ProfileEditor | null>(null);
  /** Notices would appear behind the dialog. */
  const [remark, setRemark] = useState<string | null>(null);
  const remarkOn = (error: Error): void => setRemark(error.message);

  useEffect(() => {
    let created: ProfileEditor | undefined;
    const onChange = (text: string): void => {
      draft.value = text;
      setRemark(null);
    };
    loadProfileEditor().then((create) => {
      if (!editorElement.current) return;
      created = create(editorElement.current, draft.peek(), { onChange, onSubmit: submit });
      setEditor(created);
    }, remarkOn);
    return () => created?.dispose();
  }, []);

  const error = draftError.value;
  useEffect(() => editor?.underline(error), [editor, error]);

  const openChosen = (input: HTMLInputElement): void => {
    const file = input.files?.[0];
    if (file) readProfileFile(file).then((text) => editor?.replaceText(text), remarkOn);
    // Else choosing the same file again would be no change.
    input.value = '';
  };

  const footer = (
    <>
      <Button disabled={!editor} onClick={() => fileInput.current?.click()}>
        Open…
      </Button>
      <Button onClick={() => saveDraft().then(setRemark, remarkOn)}>Save…</Button>
      <Button variant="quiet" disabled={!editor} onClick={() => editor?.replaceText(BLANK_PROFILE)}>
        Reset to defaults
      </Button>
      <span class="profile-spacer" />
      <Button onClick={closeDialog}>Close</Button>
      <Button variant="primary" title="Ctrl+Enter" disabled={error !== null} onClick={submit}>
        {capture.value ? 'Apply and analyse again' : 'Apply'}
      </Button>
    </>
  );

  return (
    <Dialog title="Profile" width={920} footer={footer}>
      <div class="profile-editor" ref={editorElement} aria-busy={!editor} />
      <Status editor={editor} remark={remark} />
      <input
        ref={fileInput}
        type="file"
        accept=".json,.jsonc,.txt"
        hidden
        onChange={(event) => openChosen(event.currentTarget)}
      />
    </Dialog>
  );
}

function Status({ editor, remark }: { editor: ProfileEditor | null; remark: string | null }): JSX.Element {
  const error = draftError.value;
  return (
    <p class="profile-status" role="status">
      {error && !remark ? (
        <button type="button" onClick={() => editor?.goTo(error.line, error.column)}>
          Line {error.line}: {error.problem}
        </button>
      ) : (
        (remark ?? (isDraftApplied.value ? HINT : `Not applied yet. ${HINT}`))
      )}
    </p>
  );
}
