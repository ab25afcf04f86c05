// A live capture in the page: the backend spools it, and this brings the engine and the views up to date.
import { batch, signal } from '@preact/signals';
import { advanceInEngine, isAbort, openInEngine, untilEngineIsIdle } from '../engine/client';
import { byteSourceOf } from '../host/byte-source';
import { host } from '../host/host';
import type { LiveChoice, LiveStatus } from '../host/types';
import { capture } from '../state/capture';
import { isHeldStill, liveStatus } from '../state/live';
import { notices, notify, notifyError } from '../state/notices';
import { closeCapture, mayCloseCapture, type Origin, profileText, setOrigin } from '../state/opening';
import { isFollowing, openDialog } from '../state/view';
import { showGrowth } from './show-growth';

/** The pause between two updates. With the source's own delay, a finding shows well within 2 s of its evidence. */
const PAUSE_MS = 400;

/** The first reading may have died of something else. A second death shows that the capture is too much for it. */
const MOST_ENGINE_DEATHS = 1;

/** How many bytes of the spool the user has saved. */
export const savedBytes = signal(0);
/** The source has ended, and the capture is being read once more as a file. */
export const isFinishing = signal(false);
/** Answers the question whether an unsaved capture may be thrown away, while that is being asked. */
export const answerDiscard = signal<((mayDiscard: boolean) => void) | null>(null);

class Session implements Origin {
  private readonly closer = new AbortController();
  /** Updates, and changes of the profile, take turns. */
  private turn: Promise<unknown> = Promise.resolve();
  private engineDeaths = 0;
  /** Why the page has stopped the source, if it has. */
  private problem: string | null = null;

  constructor(private status: LiveStatus) {}

  async run(): Promise<void> {
    const { signal } = this.closer;
    while (!signal.aborted) {
      await this.inTurn(() => this.update()).catch((error: unknown) => this.fail(error));
      if (!this.status.isRunning) break;
      await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    }
    if (!signal.aborted) await this.finish();
  }

  analyse(profile: string): Promise<void> {
    return this.inTurn(() => (this.status.isRunning ? this.advance(profile) : this.openAsFile(profile)));
  }

  async mayClose(): Promise<boolean> {
    const { isRunning, spool } = this.status;
    const holdsPackets = (capture.peek()?.summary.packets ?? 0) > 0 || this.engineDeaths > 0;
    if (!holdsPackets || (!isRunning && savedBytes.peek() === spool.size)) return true;
    answerDiscard.peek()?.(false);
    const mayDiscard = await new Promise<boolean>((resolve) => (answerDiscard.value = resolve));
    answerDiscard.value = null;
    return mayDiscard;
  }

  close(): void {
    this.closer.abort();
    batch(() => {
      liveStatus.value = null;
      isFollowing.value = isFinishing.value = false;
    });
    host.live.discard(this.status.id).catch(notifyError);
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.turn.then(work);
    this.turn = done.catch(() => undefined);
    return done;
  }

  private show(status: LiveStatus): void {
    this.status = { ...status, problem: this.problem ?? status.problem };
    if (!this.closer.signal.aborted) liveStatus.value = this.status;
  }

  private async update(): Promise<void> {
    const status = await host.live.status(this.status.id);
    if (this.closer.signal.aborted) return;
    batch(() => {
      isFinishing.value = !status.isRunning;
      this.show(status);
    });
    if (!status.isRunning || status.spool.size === 0 || this.problem !== null) return;
    // A question that an update cut short would be asked again, and a slow one would never be answered.
    await untilEngineIsIdle();
    if (!isHeldStill()) await this.advance(profileText.peek());
    const summary = capture.peek()?.summary;
    if (summary?.truncated) throw new Error(summary.warnings[0]);
  }

  private async advance(profile: string): Promise<void> {
    const { spool, quietSeconds } = this.status;
    const outline = await advanceInEngine({ spool, quietSeconds, profile }, this.closer);
    if (outline) showGrowth(outline, profile);
  }

  private async openAsFile(profile: string): Promise<void> {
    const outline = await openInEngine([this.status.spool], profile, { signal: this.closer.signal });
    showGrowth(outline, profile);
  }

  /** What cannot be shown is not captured any further. What has been captured can still be saved. */
  private async fail(error: unknown): Promise<void> {
    if (this.closer.signal.aborted || (isAbort(error) && ++this.engineDeaths <= MOST_ENGINE_DEATHS)) return;
    this.problem ??= isAbort(error)
      ? 'The window ran out of memory. Save what was captured.'
      : (error as Error).message;
    await host.live.stop(this.status.id).catch(() => this.show({ ...this.status, isRunning: false }));
  }

  private async finish(): Promise<void> {
    while (isHeldStill()) await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
    const isReadable = this.status.spool.size > 0 && this.engineDeaths <= MOST_ENGINE_DEATHS;
    try {
      if (isReadable) await this.inTurn(() => this.openAsFile(profileText.peek()));
    } catch (error) {
      if (!isAbort(error)) this.show({ ...this.status, problem: this.status.problem ?? (error as Error).message });
    }
    if (!this.closer.signal.aborted) isFollowing.value = isFinishing.value = false;
  }
}

/** Shows a capture that the backend is making, in place of the open one. */
export function watchLive(status: LiveStatus): void {
  closeCapture();
  const session = new Session(status);
  setOrigin(session);
  batch(() => {
    notices.value = [];
    savedBytes.value = 0;
    liveStatus.value = status;
    isFollowing.value = true;
    if (openDialog.peek() === 'live') openDialog.value = null;
  });
  void session.run();
}

/** Rejects, and leaves the open capture alone, if the backend refuses the choice. */
export async function startLive(choice: LiveChoice): Promise<void> {
  if (await mayCloseCapture()) watchLive(await host.live.start(choice));
}

export async function stopLive(): Promise<void> {
  const status = liveStatus.peek();
  if (status) await host.live.stop(status.id);
}

/** Saves what has been captured so far. False if the user changes their mind. */
export async function saveLive(): Promise<boolean> {
  const id = liveStatus.peek()?.id;
  if (id === undefined) return false;
  const { spool } = await host.live.status(id);
  const name = await host.save(spool.name, async (write) => {
    for await (const chunk of byteSourceOf(spool).chunks()) await write(chunk);
  });
  if (name === null) return false;
  savedBytes.value = spool.size;
  notify(`Saved ${name}.`);
  return true;
}
