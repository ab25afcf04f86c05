import { readFileSync, statSync } from 'node:fs';
import { type AnalysisOptions, DEFAULT_OPTIONS } from '../correlator/options';
import { KEY_FORM, parseKey } from '../engine/profile/key';
import { ProfileError } from '../engine/profile/profile-error';
import { describeSystemError } from './system-error';

/** What `--profile` and `--key` give. */
export interface InputFlags {
  readonly profile?: string;
  readonly key?: string;
}

export async function optionsOf({ profile, key }: InputFlags): Promise<AnalysisOptions> {
  const options = profile === undefined ? DEFAULT_OPTIONS : await readProfile(profile);
  if (key === undefined) return options;
  const cipher = parseKey(key.trim());
  if (!cipher) throw new Error(`--key takes ${KEY_FORM}, as in --key A5/3:0123456789abcdef.`);
  // First, so that a profile's key for one lchan wins.
  return { ...options, lchans: [{ cipher }, ...options.lchans] };
}

async function readProfile(path: string): Promise<AnalysisOptions> {
  const { decodeProfile, LARGEST_PROFILE_BYTES } = await import('../engine/profile/profile-text');
  const { parseProfile } = await import('../engine/profile/parse-profile');
  try {
    if (statSync(path).size > LARGEST_PROFILE_BYTES) throw new Error('it is too large to be a profile');
    const text = decodeProfile(readFileSync(path));
    if (text.trim() === '') throw new Error('it is empty');
    return parseProfile(text);
  } catch (error) {
    const message =
      error instanceof ProfileError
        ? `${path}, line ${error.line}: ${error.problem}`
        : `The profile ${path} cannot be read: ${describeSystemError(error)}.`;
    throw new Error(message, { cause: error });
  }
}
