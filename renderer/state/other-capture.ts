// The capture that the open one is compared with. The engine keeps only its report.
import { batch, signal } from '@preact/signals';
import { forgetInEngine, readOtherInEngine } from '../engine/client';
import type { CaptureInput } from '../host/types';
import { capture, titleOf } from './capture';
import { page } from './page';
import { whileReading } from './reading';

export interface OtherCapture {
  /** What the engine knows it by. */
  readonly id: number;
  readonly isBefore: boolean;
}

export const otherCapture = signal<OtherCapture | null>(null);

/** The one that began earlier is "before". If the clocks do not tell, the open one is. */
export async function compareWith(inputs: CaptureInput[], profile: string): Promise<void> {
  if (inputs.length === 0) return;
  const title = titleOf(inputs.map(({ name }) => name));
  const { id, start } = await whileReading(title, (options) => readOtherInEngine(inputs, profile, options));
  const ownStart = capture.peek()?.capture.start ?? null;
  batch(() => {
    forgetOtherCapture();
    otherCapture.value = { id, isBefore: start !== null && ownStart !== null && start < ownStart };
    page.value = 'comparison';
  });
}

export function swapCaptures(): void {
  const other = otherCapture.peek();
  if (other) otherCapture.value = { ...other, isBefore: !other.isBefore };
}

export function forgetOtherCapture(): void {
  const other = otherCapture.peek();
  if (other) forgetInEngine(other.id);
  otherCapture.value = null;
}
