// The times that journalctl, syslog and libosmocore put before a line. One without a zone is read as UTC.

/** Stands in for a year that a log does not give. It has a 29 February. */
export const UNKNOWN_YEAR = 1972;

/** How much of the date a log gives. With `none`, its times count from any moment. */
export type Dating = 'whole' | 'yearless' | 'none';

export interface Stamp {
  /** Since 1970. */
  readonly seconds: number;
  /** The line was written up to so much later. */
  readonly resolution: number;
  readonly dating: Dating;
  /** Characters that it takes. */
  readonly length: number;
}

const MONTHS = ['Jan', 'Feb', 'Mar', 'Apr', 'May', 'Jun', 'Jul', 'Aug', 'Sep', 'Oct', 'Nov', 'Dec'];
const WEEKDAY = String.raw`(?:[A-Z][a-z]{2} )?`;
const FRACTION = String.raw`(?:[.,](?<fraction>\d{1,9}))?`;
const TIME = String.raw`(?<hour>\d\d):(?<minute>\d\d):(?<second>\d\d)${FRACTION}`;
const ZONE = String.raw`(?:(?<zoneHours>[+-]\d\d):?(?<zoneMinutes>\d\d)|Z| (?:UTC|GMT|[A-Z]{1,3}T)\b)?`;

const FORMATS: readonly RegExp[] = [
  // "logging print extended-timestamp 1"
  String.raw`(?<year>\d{4})(?<month>\d\d)(?<day>\d\d)(?<hour>\d\d)(?<minute>\d\d)(?<second>\d\d)(?<fraction>\d{3})`,
  // rsyslog, and journalctl's short-iso and short-full
  String.raw`${WEEKDAY}(?<year>\d{4})-(?<month>\d\d)-(?<day>\d\d)[T ]${TIME}${ZONE}`,
  // syslog, journalctl's default, and "logging timestamp 1"
  String.raw`${WEEKDAY}(?<monthName>${MONTHS.join('|')}) {1,2}(?<day>\d\d?) ${TIME}(?: (?<year>\d{4}))?`,
  // journalctl's short-unix and short-monotonic
  String.raw`(?<unix>\d{10})${FRACTION}`,
  String.raw`\[ *(?<uptime>\d{1,9})${FRACTION}\]`,
  // journalctl in another language
  String.raw`(?:\p{L}{2,5}\.? {1,2}\d\d? )?${TIME}`,
].map((format) => new RegExp(`^${format}:?\\s+`, 'u'));

export function stampBefore(line: string): Stamp | null {
  for (const format of FORMATS) {
    const match = format.exec(line);
    if (!match?.groups) continue;
    const { fraction = '', year, unix, day } = match.groups as Parts;
    const partialDating = day ? 'yearless' : 'none';
    return {
      seconds: wholeSecondsOf(match.groups) + Number(`0.${fraction}`),
      resolution: 10 ** -fraction.length,
      dating: year || unix ? 'whole' : partialDating,
      length: match[0].length,
    };
  }
  return null;
}

type Parts = Readonly<Record<string, string | undefined>>;

function wholeSecondsOf(parts: Parts): number {
  const { unix, uptime, monthName, zoneHours = '+00' } = parts;
  if (unix ?? uptime) return Number(unix ?? uptime);
  const part = (name: string, otherwise = 0): number => Number(parts[name] ?? otherwise);
  const month = monthName ? MONTHS.indexOf(monthName) : part('month', 1) - 1;
  const zoneMinutes = Number(zoneHours) * 60 + part('zoneMinutes') * (zoneHours.startsWith('-') ? -1 : 1);
  const minute = part('minute') - zoneMinutes;
  return Date.UTC(part('year', UNKNOWN_YEAR), month, part('day', 1), part('hour'), minute, part('second')) / 1000;
}
