import { ReadableStream } from 'node:stream/web';
import { GIB, MIB } from '../capture/limits';
import { type LiveSourceSpec, openLiveSource } from '../live/sources';
import { Spool } from '../live/spool';
import type { LiveStatus } from '../renderer/host/types';
import { rangeResponse } from './ranges';

/** The window keeps every call for drawing, and beyond this a browser tab's memory may not hold them. */
export const WINDOW_SPOOL_BYTES = GIB;
/** A ring that is too small warns once for each file. */
const MOST_WARNINGS = 3;
/** The first bytes of a pcapng file. */
const SECTION_HEADER = Buffer.from('0a0d0d0a', 'hex');

/** One live source on its way into a spool, which the page reads as it reads a file. */
export class LiveCapture {
  private readonly stopper = new AbortController();
  private readonly spool: Spool;
  private readonly ended: Promise<void>;
  private readonly startTime = new Date();
  private lastGrowth = performance.now();
  private isRunning = true;
  private problem: string | null = null;
  private warnings: string[] = [];

  constructor(
    readonly id: number,
    private readonly spec: LiveSourceSpec,
    limitBytes: number,
  ) {
    this.spool = new Spool(limitBytes);
    this.ended = this.record();
  }

  get status(): LiveStatus {
    const { id, spool, isRunning, problem, warnings } = this;
    return {
      id,
      source: sourceText(this.spec),
      spool: { name: this.fileName(), size: spool.size, url: `spool/${id}` },
      limit: spool.limitBytes,
      isRunning,
      quietSeconds: Math.floor((performance.now() - this.lastGrowth) / 1000),
      problem,
      warnings,
    };
  }

  respond(request: Request): Response {
    const read = (start: number, end: number): BodyInit => ReadableStream.from(this.slices(start, end)) as BodyInit;
    return rangeResponse(request, this.spool.size, 'application/octet-stream', read);
  }

  /** Resolves when the capturing program has ended. */
  stop(): Promise<void> {
    this.stopper.abort();
    return this.ended;
  }

  /** The spool goes at once, as the process may be about to end. */
  discard(): Promise<void> {
    const ended = this.stop();
    this.spool.dispose();
    return ended;
  }

  private async record(): Promise<void> {
    const onWarning = (text: string): void => void (this.warnings = [...this.warnings, text].slice(-MOST_WARNINGS));
    try {
      const source = this.spool.record(openLiveSource(this.spec, this.stopper.signal, { onWarning }));
      for await (const chunk of source.chunks()) if (chunk.length > 0) this.lastGrowth = performance.now();
    } catch (error) {
      this.problem = (error as Error).message;
    }
    this.isRunning = false;
  }

  private *slices(start: number, end: number): Generator<Uint8Array> {
    for (let offset = start; offset < end; offset += MIB) yield this.spool.read(offset, Math.min(MIB, end - offset));
  }

  /** Such as live-20260314-093000.pcap, in UTC. */
  private fileName(): string {
    const time = this.startTime
      .toISOString()
      .replace(/[-:]|\..*/g, '')
      .replace('T', '-');
    return `live-${time}.${SECTION_HEADER.equals(this.spool.read(0, SECTION_HEADER.length)) ? 'pcapng' : 'pcap'}`;
  }
}

function sourceText(spec: LiveSourceSpec): string {
  switch (spec.kind) {
    case 'stdin':
      return 'Standard input';
    case 'file':
      return spec.path;
    case 'interface':
      return `Interface ${spec.interface}`;
    case 'ssh':
      return `${spec.host} over ssh, ${spec.interface ?? 'all interfaces'}`;
  }
}
