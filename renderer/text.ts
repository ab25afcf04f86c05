import { durationText } from '../correlator/phrases';

export function numberText(value: number): string {
  return value.toLocaleString('en');
}

export function counted(count: number, noun: string): string {
  return `${numberText(count)} ${noun}${count === 1 ? '' : 's'}`;
}

/** As in findings up to a minute. A capture or a call can be longer, and then reads in minutes, hours or days. */
export function timeSpanText(seconds: number): string {
  if (seconds < 60) return durationText(seconds);
  const minutes = Math.floor(seconds / 60);
  if (minutes < 60) return `${minutes} min ${Math.floor(seconds % 60)} s`;
  const hours = Math.floor(minutes / 60);
  return hours < 48 ? `${hours} h ${minutes % 60} min` : counted(Math.floor(hours / 24), 'day');
}
