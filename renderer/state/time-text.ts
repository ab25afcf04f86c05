import { capture } from './capture';
import { timeFormat } from './view';

const TIME_OF_DAY_START = 'YYYY-MM-DDT'.length;
const NEGATIVE_ZERO = /^-(?=[0.]+$)/;
const WHOLE_SECONDS_LENGTH = 'hh:mm:ss'.length;

/** Seconds to add to a time for the clock that the user chose: since the first packet, or UTC. */
export function clockOffset(): number {
  const epoch = capture.value?.summary.epoch;
  return epoch && timeFormat.value === 'utc' ? epoch.seconds + epoch.nanoseconds / 1e9 : 0;
}

/** A time since the first packet, in the format that the user chose. */
export function timeText(time: number, decimals = 3): string {
  const date = new Date(Math.round((time + clockOffset()) * 1000));
  if (timeFormat.value !== 'utc' || Number.isNaN(date.getTime()))
    return `${time.toFixed(decimals).replace(NEGATIVE_ZERO, '')} s`;
  const length = WHOLE_SECONDS_LENGTH + (decimals > 0 ? decimals + 1 : 0);
  return date.toISOString().slice(TIME_OF_DAY_START, TIME_OF_DAY_START + length);
}
