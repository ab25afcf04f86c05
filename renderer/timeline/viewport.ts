import { computed, signal } from '@preact/signals';
import { visibleRange } from '../state/view';
import { TimeScale } from './scale';

export const RULER_HEIGHT = 20;
/** The least distance between the ruler's ticks. */
export const TICK_SPACING = 84;

/** The size of the canvas that holds the ruler and the tracks, in CSS pixels. */
export const plotWidth = signal(0);
export const plotHeight = signal(0);
/** How far the rows are scrolled. */
export const scrollTop = signal(0);

export const scale = computed(() => new TimeScale(visibleRange.value, plotWidth.value));
export const detail = computed(() => scale.value.detail);
