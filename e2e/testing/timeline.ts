// Reads the timeline as a user sees it: from the pixels of its canvas.
import { basename } from 'node:path';
import type { Locator, Page } from 'playwright-core';
import type { App } from './app';

/** Waits until the timeline has its data and has painted it. */
export async function settled(page: Page) {
  const nextFrames = () =>
    page.evaluate(() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done))));
  await nextFrames();
  await page.locator('.plot[aria-busy=true]').waitFor({ state: 'detached' });
  await nextFrames();
}

export async function dropAndWait(app: App, path: string) {
  await app.drop(path);
  await app.page.locator('.headline', { hasText: basename(path) }).waitFor();
  await app.page.locator('.opening').waitFor({ state: 'detached' });
  await settled(app.page);
}

export async function press(page: Page, ...keys: string[]) {
  for (const key of keys) await page.keyboard.press(key);
  await settled(page);
}

/** The seconds at the timeline's edges. */
export async function visibleRange(page: Page) {
  const { from, to } = await page.locator('.visible-span').evaluate((element) => ({ ...element.dataset }));
  return { from: Number(from), to: Number(to), span: Number(to) - Number(from) };
}

/** `channel` is the end of a channel's id, and `name` a track's, such as "UL air". */
export function trackRow(page: Page, channel: string, name: string) {
  const label = page.locator(`.row-label[data-channel$="${channel}"]`, { hasText: name });
  const canvas = page.locator('.plot canvas');

  /** The runs of columns in which the row has a pixel of a theme's colour, as times. */
  async function runsOf(variable: string, part: 'row' | 'middle' = 'row') {
    const box = await boxOf(part === 'row' ? label : label.locator('> div'));
    const band = part === 'row' ? box : { ...box, y: box.y + box.height / 2 - 1, height: 2 };
    const columns = await canvas.evaluate(columnsWith, { variable, band });
    const { from, span } = await visibleRange(page);
    const runs: { from: number; to: number }[] = [];
    columns.forEach((isSet, column) => {
      if (isSet && !columns[column - 1]) runs.push({ from: from + (column / columns.length) * span, to: 0 });
      if (isSet) runs[runs.length - 1].to = from + ((column + 1) / columns.length) * span;
    });
    return runs;
  }

  /** The place on the screen of a time, in the middle of the row's body or over its finding pins. */
  async function pointAt(time: number, part: 'body' | 'pins' = 'body') {
    const [body, plot, { from, span }] = [
      await boxOf(label.locator('> div')),
      await boxOf(canvas),
      await visibleRange(page),
    ];
    const y = part === 'body' ? body.y + body.height / 2 : body.y - 9;
    return [plot.x + ((time - from) / span) * plot.width, y] as const;
  }

  return { runsOf, pointAt };
}

async function boxOf(locator: Locator) {
  const box = await locator.boundingBox();
  if (!box) throw new Error(`${locator} is not shown.`);
  return box;
}

function columnsWith(
  canvas: HTMLCanvasElement,
  { variable, band }: { variable: string; band: { y: number; height: number } },
) {
  const probe = new OffscreenCanvas(1, 1).getContext('2d')!;
  probe.fillStyle = getComputedStyle(canvas).getPropertyValue(variable);
  probe.fillRect(0, 0, 1, 1);
  const wanted = probe.getImageData(0, 0, 1, 1).data;
  const top = (band.y - canvas.getBoundingClientRect().top) * devicePixelRatio;
  const { data, width } = canvas.getContext('2d')!.getImageData(0, top, canvas.width, band.height * devicePixelRatio);
  const columns: boolean[] = Array(width).fill(false);
  for (let pixel = 0; pixel < data.length / 4; pixel++) {
    if (wanted.every((value, part) => Math.abs(data[pixel * 4 + part] - value) < 12)) columns[pixel % width] = true;
  }
  return columns;
}
