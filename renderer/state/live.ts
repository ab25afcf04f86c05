import { computed, signal } from '@preact/signals';
import type { LiveStatus } from '../host/types';

/** The live capture, from its start until it is closed. It stays after Stop, for its spool can still be saved. */
export const liveStatus = signal<LiveStatus | null>(null);
export const isCapturing = computed(() => liveStatus.value?.isRunning === true);
export const isLive = computed(() => liveStatus.value !== null);
export const hasSpool = computed(() => (liveStatus.value?.spool.size ?? 0) > 0);

let holds = 0;

/** Keeps a live capture from being brought up to date during work that asks the engine several times. */
export async function whileHeldStill<Result>(work: () => Promise<Result>): Promise<Result> {
  holds++;
  try {
    return await work();
  } finally {
    holds--;
  }
}

export function isHeldStill(): boolean {
  return holds > 0;
}
