import { computed, effect, signal } from '@preact/signals';
import { BLANK_PROFILE } from '../../engine/profile/edit-profile';
import { parseProfile } from '../../engine/profile/parse-profile';
import { ProfileError } from '../../engine/profile/profile-error';
import { decodeProfile, LARGEST_PROFILE_BYTES } from '../../engine/profile/profile-text';
import { host } from '../host/host';
import { applyProfile, profileText } from '../state/opening';

/** The editor's text. It outlives the dialog, so that a stray Escape loses nothing, until another profile applies. */
export const draft = signal('');
const inForce = computed(() => profileText.value || BLANK_PROFILE);
effect(() => void (draft.value = inForce.value));

export const isDraftApplied = computed(() => draft.value === inForce.value);

export const draftError = computed(() => {
  try {
    parseProfile(draft.value);
    return null;
  } catch (error) {
    if (error instanceof ProfileError) return error;
    throw error;
  }
});

export function applyDraft(): Promise<void> {
  const text = draft.peek();
  const isBlank = text.trim() === '' || text.replaceAll('\r', '') === BLANK_PROFILE;
  return applyProfile(isBlank ? '' : text);
}

/** Resolves to a sentence for the user, or to null if they cancel. */
export async function saveDraft(): Promise<string | null> {
  const text = draft.peek();
  const name = await host.save('dtxscope-profile.json', (write) => write(new TextEncoder().encode(text)));
  if (name === null) return null;
  const holdsKey = !draftError.peek() && parseProfile(text).lchans.some(({ cipher }) => cipher);
  return holdsKey ? `Saved ${name}. It holds a cipher key, so take care whom you give it to.` : `Saved ${name}.`;
}

export async function readProfileFile(file: File): Promise<string> {
  if (file.size > LARGEST_PROFILE_BYTES) throw new Error(`${file.name} is too large to be a profile.`);
  return decodeProfile(new Uint8Array(await file.arrayBuffer()));
}
