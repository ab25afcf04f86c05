// The window, in the browser or Electron that the end-to-end tests use.
import type { Page } from 'playwright-core';
import { type App, samplePath, startApp } from '../e2e/testing/app';
import { dropAndWait, press } from '../e2e/testing/timeline';
import type { Load } from './loads';
import { demand, median, REPEATS } from './measure';

const FRAMES = 240;
const PATIENCE_MS = 600_000;

export interface Motion {
  /** Of the page's main thread, for each frame. */
  readonly milliseconds: number;
  readonly framesPerSecond: number;
}

async function withApp<Result>(use: (app: App) => Promise<Result>): Promise<Result> {
  const app = await startApp();
  app.page.setDefaultTimeout(PATIENCE_MS);
  try {
    const result = await use(app);
    demand(app.errors.length === 0, `The window reported: ${app.errors.join('; ')}`);
    return result;
  } finally {
    await app.close();
  }
}

async function open(app: App, load: Load): Promise<void> {
  await dropAndWait(app, load.path);
  const headline = await app.page.locator('.headline').innerText();
  demand(headline.includes(`${load.channels} of ${load.channels} channels`), `The window says: ${headline}`);
}

/** A capture of many calls opens on its overview. */
async function openTimeline(app: App, load: Load): Promise<void> {
  await open(app, load);
  await app.page.getByRole('tab', { name: 'Timeline', exact: true }).click();
}

/** Notes when the drop comes, and when the frame with the first call has been painted. */
function watchForFirstCalls(page: Page): Promise<number> {
  return page.evaluate(
    () =>
      new Promise<number>((resolve) => {
        let dropped = NaN;
        addEventListener('drop', () => (dropped = performance.now()), { capture: true });
        const observer = new MutationObserver(() => {
          if (!document.querySelector('.first-calls li')) return;
          observer.disconnect();
          requestAnimationFrame(() => setTimeout(() => resolve((performance.now() - dropped) / 1000)));
        });
        observer.observe(document.body, { childList: true, subtree: true });
      }),
  );
}

/** Seconds from the drop to the painted first calls and causes, in a fresh window each time. */
export async function dropToFindings(load: Load): Promise<{ firstCalls: number; causes: number }> {
  const firstCalls: number[] = [];
  const causes: number[] = [];
  for (let round = 0; round < REPEATS; round++) {
    await withApp(async (app) => {
      await app.page.locator('button').first().waitFor();
      const untilFirstCalls = watchForFirstCalls(app.page);
      await app.page.waitForTimeout(1000);
      const start = performance.now();
      await open(app, load);
      causes.push((performance.now() - start) / 1000);
      firstCalls.push(await untilFirstCalls);
    });
  }
  return { firstCalls: median(firstCalls), causes: median(causes) };
}

/** Turns the wheel once in every frame: zooms in, pans, zooms out again. */
async function move(page: Page): Promise<Motion> {
  await press(page, '0');
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable');
  const busySeconds = async (): Promise<number> => {
    const { metrics } = await session.send('Performance.getMetrics');
    return metrics.find(({ name }) => name === 'TaskDuration')?.value ?? NaN;
  };
  const before = await busySeconds();
  const { seconds, views } = await page.locator('.plot canvas').evaluate(async (canvas, frames) => {
    const { left, top, width } = canvas.getBoundingClientRect();
    const at = { clientX: left + width / 2, clientY: top + 40, bubbles: true, cancelable: true };
    const turns = [{ deltaY: -40, ctrlKey: true }, { deltaX: 40 }, { deltaY: 40, ctrlKey: true }];
    const seen = new Set<string | undefined>();
    const start = performance.now();
    for (let frame = 0; frame < frames; frame++) {
      canvas.dispatchEvent(new WheelEvent('wheel', { ...at, ...turns[Math.floor((frame * turns.length) / frames)] }));
      await new Promise(requestAnimationFrame);
      seen.add(document.querySelector<HTMLElement>('.visible-span')?.dataset.from);
    }
    return { seconds: (performance.now() - start) / 1000, views: seen.size };
  }, FRAMES);
  demand(views > FRAMES / 4, `The timeline moved in only ${views} of ${FRAMES} frames`);
  return { milliseconds: (((await busySeconds()) - before) * 1000) / FRAMES, framesPerSecond: FRAMES / seconds };
}

/** Pan and zoom on a load, or without one on a small sample. */
export function panAndZoom(load: Load | null): Promise<Motion> {
  return withApp(async (app) => {
    await (load ? openTimeline(app, load) : dropAndWait(app, samplePath('ahs-faults.pcap.gz')));
    return move(app.page);
  });
}

/** Seconds to open a load and select its last packet. */
export function reachLastPacket(load: Load): Promise<number> {
  return withApp(async (app) => {
    const start = performance.now();
    await openTimeline(app, load);
    const list = app.page.getByRole('grid', { name: 'Packets' });
    await list.focus();
    await press(app.page, 'End');
    await list
      .locator('[aria-selected=true]', { hasText: String(load.packets) })
      .getByText('AMR')
      .first()
      .waitFor();
    return (performance.now() - start) / 1000;
  });
}
