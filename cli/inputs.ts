// Loads the engine, so commands import it only once they run.
import { readFile, stat } from 'node:fs/promises';
import type { ByteSource, Task } from '../capture/types';
import { type AnalysisOptions, DEFAULT_OPTIONS } from '../correlator/options';
import { analyzeCapture, openCapture } from '../engine/open-capture';
import { KEY_FORM, parseKey } from '../engine/profile/key';
import { ProfileError } from '../engine/profile/profile-error';
import { warningsOf } from '../engine/report/report';
import type { AnalysedCapture, OpenCapture } from '../engine/types';
import { fileSource, STANDARD_INPUT } from '../host/file-source';
import type { InputFlags } from './flags';
import { withProgress } from './progress';
import { describeSystemError } from '../host/system-error';
import { warn } from './terminal';

/** Analyses the files as one capture, with progress and warnings on standard error. */
export function analyzeFiles(files: readonly string[], flags: InputFlags): Promise<AnalysedCapture> {
  return read(analyzeCapture, files, flags);
}

/** As `analyzeFiles`, with the packets kept within reach. */
export function openFiles(files: readonly string[], flags: InputFlags): Promise<OpenCapture> {
  return read(openCapture, files, flags);
}

async function read<Capture extends AnalysedCapture>(
  open: (sources: readonly ByteSource[], options: AnalysisOptions, task: Task) => Promise<Capture>,
  files: readonly string[],
  flags: InputFlags,
): Promise<Capture> {
  if (files.indexOf(STANDARD_INPUT) !== files.lastIndexOf(STANDARD_INPUT)) {
    throw new Error('Standard input can be read only once.');
  }
  const options = await optionsOf(flags);
  const capture = await withProgress('Reading', (task) => open(files.map(fileSource), options, task));
  warningsOf(capture).forEach(warn);
  return capture;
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
    if ((await stat(path)).size > LARGEST_PROFILE_BYTES) throw new Error('it is too large to be a profile');
    const text = decodeProfile(await readFile(path));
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
