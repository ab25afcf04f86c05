import type { Task } from '../../capture/types';
import type { OpenCapture } from '../types';
import type { ExportRequest } from './formats';

type Chunks = AsyncIterator<Uint8Array> | Iterator<Uint8Array>;

/** The export in progress. The window pulls it piece by piece, so that no file is ever held whole. */
const running = new WeakMap<OpenCapture, Chunks>();

export const exportQueries = {
  /** Replaces any export in progress, and answers with its warnings. */
  async beginExport(open: OpenCapture, request: ExportRequest, task: Task): Promise<readonly string[]> {
    const { prepareExport } = await import('./export');
    const { chunks, warnings } = await prepareExport(open, request, task);
    await running.get(open)?.return?.();
    running.set(open, Symbol.asyncIterator in chunks ? chunks[Symbol.asyncIterator]() : chunks[Symbol.iterator]());
    return warnings;
  },

  /** Null at the end. */
  async nextExportChunk(open: OpenCapture): Promise<Uint8Array | null> {
    const chunks = running.get(open);
    if (!chunks) throw new Error('The capture changed while it was being exported.');
    const { done, value } = await chunks.next();
    return done ? null : value;
  },
};
