import { batch, signal } from '@preact/signals';
import type { CaptureOutline, FindingOutline } from '../../engine/timeline/outline';
import { closeInEngine, openInEngine } from '../engine/client';
import type { CaptureInput } from '../host/types';
import { capture, channelsById, titleOf } from './capture';
import { notices, notify, notifyError } from './notices';
import { NO_SELECTION, selectChannel, selectFinding, selection } from './selection';
import { setting } from './settings';
import { openDialog, playhead, showRange, visibleRange, wholeRange } from './view';

export interface Opening {
  readonly title: string;
  readonly fraction: number | null;
  cancel(): void;
}

/** The files being read, if any. */
export const opening = signal<Opening | null>(null);
/** The profile that each capture is opened with; empty for none. */
export const savedProfile = setting('profile', '');
/** The profile in force: the saved one, with any corrections to the open capture. */
export const profileText = signal(savedProfile.peek());

let openInputs: CaptureInput[] | null = null;
/** The files that were last read again after the engine had died. */
let recoveredInputs: CaptureInput[] | null = null;

/** Reads and analyses, in place of any reading that is under way. `select` makes the first selection. */
async function analyse(inputs: CaptureInput[], profile: string, select: (open: CaptureOutline) => void): Promise<void> {
  opening.peek()?.cancel();
  const controller = new AbortController();
  const title = titleOf(inputs.map(({ name }) => name));
  const cancel = (): void => controller.abort();
  const onProgress = (fraction: number | null): void => void (opening.value = { title, fraction, cancel });
  onProgress(0);
  try {
    const outline = await openInEngine(inputs, profile, { signal: controller.signal, onProgress });
    openInputs = inputs;
    batch(() => {
      capture.value = outline;
      profileText.value = profile;
      playhead.value = null;
      select(outline);
    });
  } finally {
    if (opening.peek()?.cancel === cancel) opening.value = null;
  }
}

/** Undecodable bursts are only a note, but nothing can be checked until it is dealt with. */
function needsAttention({ severity, rule }: FindingOutline): boolean {
  return severity !== 'info' || rule === 'lchan-undecodable';
}

/** Selects the worst finding, or the worst of one rule if it has any. */
function selectWorst({ findings, channels }: CaptureOutline, rule?: string): void {
  selection.value = NO_SELECTION;
  showRange(wholeRange.peek());
  const worst = findings.find((one) => one.rule === rule) ?? findings.find(needsAttention);
  if (worst) selectFinding(worst.id);
  else if (channels.length > 0) selectChannel(channels[0].id);
}

/** Findings and tracks are numbered afresh by each analysis, so only the channel and the view can be kept. */
function keepPlace(outline: CaptureOutline): void {
  const { channel } = selection.peek();
  if (channel === null || !channelsById.peek().has(channel)) return selectWorst(outline);
  const range = visibleRange.peek();
  selectChannel(channel);
  showRange(range);
}

/** If the files cannot be had or read, a notice says why and the open capture stays. */
export async function openFiles(source: CaptureInput[] | Promise<CaptureInput[]>, rule?: string): Promise<void> {
  try {
    const inputs = await source;
    if (inputs.length === 0) return;
    notices.value = [];
    await analyse(inputs, savedProfile.peek(), (outline) => selectWorst(outline, rule));
  } catch (error) {
    notifyError(error);
  }
}

/** Analyses the open capture again. If that fails or is cancelled it rejects, and the old profile stays. */
export async function tryProfile(text: string): Promise<void> {
  if (openInputs) await analyse(openInputs, text, keepPlace);
  profileText.value = text;
}

/** As `tryProfile`, and the profile is kept for later captures. */
export async function applyProfile(text: string): Promise<void> {
  await tryProfile(text);
  savedProfile.value = text;
}

export function closeCapture(): void {
  opening.peek()?.cancel();
  closeInEngine();
  openInputs = null;
  batch(() => {
    capture.value = null;
    selection.value = NO_SELECTION;
    if (openDialog.peek() === 'export') openDialog.value = null;
    profileText.value = savedProfile.peek();
  });
}

/** After the engine has died, reads the open capture once more. If it dies again, the capture stays closed. */
export function recover(): void {
  const inputs = openInputs === recoveredInputs ? null : openInputs;
  recoveredInputs = inputs;
  const profile = profileText.peek();
  const reading = opening.peek()?.title;
  closeCapture();
  const what = reading ? `while reading ${reading}, which may be too large for the memory` : 'unexpectedly';
  notify(`The analysis engine stopped ${what}. It has been restarted.`, 'error');
  if (inputs) analyse(inputs, profile, selectWorst).catch(notifyError);
}
