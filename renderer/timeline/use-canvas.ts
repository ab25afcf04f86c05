import { effect, signal, type Signal } from '@preact/signals';
import type { RefObject } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { Painter } from './painter';
import { palette } from './palette';

const pixelRatio = signal(devicePixelRatio);

function watchPixelRatio(): void {
  pixelRatio.value = devicePixelRatio;
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener('change', watchPixelRatio, { once: true });
}
watchPixelRatio();

/** Paints now, and once more in the frame after any signal that it read has changed. */
function paintOnChange(paint: () => void): () => void {
  let frame = 0;
  let stop: (() => void) | undefined;
  const run = (): void => {
    let painted = false;
    stop?.();
    stop = effect(() => {
      if (painted) frame = requestAnimationFrame(run);
      else paint();
      painted = true;
    });
  };
  run();
  return () => {
    stop?.();
    cancelAnimationFrame(frame);
  };
}

/** Keeps a canvas as sharp as the screen at the size that CSS gives it, and repaints it when a signal changes. */
export function useCanvas(
  draw: (painter: Painter) => void,
  width?: Signal<number>,
): RefObject<HTMLCanvasElement | null> {
  const element = useRef<HTMLCanvasElement>(null);
  useLayoutEffect(() => {
    const canvas = element.current;
    const context = canvas?.getContext('2d');
    if (!canvas || !context) return;
    let stop: (() => void) | undefined;
    const observer = new ResizeObserver(([{ contentRect }]) => {
      stop?.();
      // A hidden canvas keeps the scale that it had.
      if (contentRect.width === 0 || contentRect.height === 0) return;
      if (width) width.value = contentRect.width;
      stop = paintOnChange(() => {
        const ratio = pixelRatio.value;
        const deviceWidth = Math.round(contentRect.width * ratio);
        const deviceHeight = Math.round(contentRect.height * ratio);
        if (canvas.width !== deviceWidth) canvas.width = deviceWidth;
        if (canvas.height !== deviceHeight) canvas.height = deviceHeight;
        context.reset();
        context.scale(ratio, ratio);
        draw(new Painter(context, palette.value, contentRect.width, contentRect.height, ratio));
      });
    });
    observer.observe(canvas);
    return () => {
      observer.disconnect();
      stop?.();
    };
  }, []);
  return element;
}
