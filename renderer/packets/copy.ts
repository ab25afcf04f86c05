import { notify, notifyError } from '../state/notices';

/** `what` names the text in the notice that confirms it. */
export function copy(text: string, what: string): void {
  navigator.clipboard.writeText(text).then(() => notify(`Copied ${what}.`), notifyError);
}
