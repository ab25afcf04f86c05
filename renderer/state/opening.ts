import { batch, signal } from '@preact/signals';
import type { CaptureOutline, FindingOutline } from '../../engine/timeline/outline';
import { forgetOtherCapture } from './other-capture';
import { closeInEngine, openInEngine } from '../engine/client';
import type { CaptureInput } from '../host/types';
import { callSearch, markedCallKey } from './call-list';
import { capture, channelsById, lineage, titleOf } from './capture';
import { listAnyFinding } from './finding-list';
import { chooseCause } from './narrowing';
import { notices, notify, notifyError } from './notices';
import { isSite, page } from './page';
import { opening, whileReading } from './reading';
import { NO_SELECTION, selectChannel, selectFinding, selection } from './selection';
import { setting } from './settings';
import { openDialog, playhead, showRange, visibleRange, wholeRange } from './view';

/** Those of the open capture; none for a live one. A new list for each capture, but not for each analysis. */
export const captureFiles = signal<readonly CaptureInput[]>([]);
/** The profile that each capture is opened with; empty for none. */
export const savedProfile = setting('profile', '');
/** The profile in force: the saved one, with any corrections to the open capture. */
export const profileText = signal(savedProfile.peek());

/** What the open capture is read from: files, or a live source. */
export interface Origin {
  /** Analyses it again, and keeps the user's place as far as it can. */
  analyse(profile: string): Promise<void>;
  /** Asks the user, if closing would lose something. */
  mayClose?(): Promise<boolean>;
  close?(): void;
}

let origin: Origin | null = null;
/** What was last read again after the engine had died. */
let recoveredOrigin: Origin | null = null;

export function setOrigin(next: Origin | null): void {
  origin?.close?.();
  origin = next;
  captureFiles.value = [];
}

export async function mayCloseCapture(): Promise<boolean> {
  return origin?.mayClose?.() ?? true;
}

/** Reads and analyses, in place of any reading that is under way. `select` makes the first selection. */
async function analyse(inputs: CaptureInput[], profile: string, select: (open: CaptureOutline) => void): Promise<void> {
  const title = titleOf(inputs.map(({ name }) => name));
  const outline = await whileReading(title, (options) => openInEngine(inputs, profile, options));
  batch(() => {
    capture.value = outline;
    lineage.value++;
    profileText.value = profile;
    playhead.value = null;
    select(outline);
  });
}

/** What was chosen, typed or compared belongs to the capture before. */
function startAfresh(): void {
  page.value = isSite.peek() ? 'overview' : 'timeline';
  chooseCause(null);
  markedCallKey.value = null;
  callSearch.value = '';
  listAnyFinding();
  forgetOtherCapture();
}

/** Undecodable bursts are only a note, but nothing can be checked until it is dealt with. */
export function needsAttention({ severity, rule }: FindingOutline): boolean {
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
    if (inputs.length === 0 || !(await mayCloseCapture())) return;
    notices.value = [];
    await analyse(inputs, savedProfile.peek(), (outline) => {
      setOrigin({ analyse: (profile) => analyse(inputs, profile, keepPlace) });
      startAfresh();
      captureFiles.value = inputs;
      selectWorst(outline, rule);
    });
  } catch (error) {
    notifyError(error);
  }
}

/** Analyses the open capture again. If that fails or is cancelled it rejects, and the old profile stays. */
export async function tryProfile(text: string): Promise<void> {
  if (capture.peek()) await origin?.analyse(text);
  profileText.value = text;
}

/** As `tryProfile`, and the profile is kept for later captures. */
export async function applyProfile(text: string): Promise<void> {
  await tryProfile(text);
  savedProfile.value = text;
}

export function closeCapture(): void {
  setOrigin(null);
  clearViews();
  profileText.value = savedProfile.peek();
}

function clearViews(): void {
  opening.peek()?.cancel();
  closeInEngine();
  batch(() => {
    capture.value = null;
    selection.value = NO_SELECTION;
    startAfresh();
    if (openDialog.peek() === 'export') openDialog.value = null;
  });
}

/** After the engine has died, reads the open capture once more. If it dies again, the capture stays closed. */
export function recover(): void {
  const again = origin === recoveredOrigin ? null : origin;
  recoveredOrigin = origin;
  const reading = opening.peek()?.title;
  clearViews();
  const what = reading ? `while reading ${reading}, which may be too large for the memory` : 'unexpectedly';
  notify(`The analysis engine stopped ${what}. It has been restarted.`, 'error');
  again?.analyse(profileText.peek()).catch(notifyError);
}
