import { basename, dirname, join } from 'node:path';
import { checkSpec, type LiveSourceSpec } from '../live/sources';
import type { LiveStatus } from '../renderer/host/types';
import { LiveCapture } from './live-capture';

/** What `dumpcap -b` puts before the extension, and what `tcpdump -C` puts after it. */
const RING_NUMBER = /_(\d{5}_\d{14}|\d{14}_\d{5})(?=(\.\w+)?$)|\d+$/;

/** Gives the path of a file that the user has chosen, by the id under which the page knows it. Throws for any other. */
type ChosenPath = (id: unknown) => string;

/** The one live capture of a window, and what the page may ask of it. */
export class LiveCaptures {
  private current: LiveCapture | null = null;
  private lastId = 0;

  constructor(
    private readonly chosenPath: ChosenPath,
    private readonly limitBytes: number,
  ) {}

  get status(): LiveStatus | null {
    return this.current?.status ?? null;
  }

  /** For the launcher alone: the page cannot ask for standard input. */
  startOnStandardInput(): void {
    this.replace({ kind: 'stdin' });
  }

  /** `choice` is the page's `LiveChoice`, not yet checked. */
  start(choice: unknown): LiveStatus {
    return this.replace(this.specOf(choice)).status;
  }

  get(id: number): LiveCapture {
    if (this.current?.id !== id) throw new Error('That live capture has been closed.');
    return this.current;
  }

  /** Without an id, whichever there is. */
  async discard(id = this.current?.id): Promise<void> {
    const { current } = this;
    if (!current || current.id !== id) return;
    this.current = null;
    await current.discard();
  }

  private replace(spec: LiveSourceSpec): LiveCapture {
    const next = new LiveCapture(++this.lastId, spec, this.limitBytes);
    void this.discard();
    return (this.current = next);
  }

  private specOf(choice: unknown): LiveSourceSpec {
    const { kind, file, isRing } = Object(choice) as Record<string, unknown>;
    if (kind === 'interface' || kind === 'ssh') return checkSpec(choice);
    if (kind !== 'file') throw new Error('Choose a file, an interface or a host to capture from.');
    const path = this.chosenPath(file);
    return { kind, path: isRing === true ? join(dirname(path), basename(path).replace(RING_NUMBER, '')) : path };
  }
}
