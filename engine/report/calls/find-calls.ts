// Finds calls by what a complaint tells: a number, an identity, a time of day, or several of these.
import { PHONE_DIGITS } from '../../../correlator/imei';
import type { CallReport, SubscriberReport } from '../schema';

const DAY_SECONDS = 86_400;
/** People remember the time of a call to about a quarter of an hour. With a time alone, only that minute counts. */
const ABOUT_SECONDS = 15 * 60;
/** Fewer digits would fit most calls, so they are the number of a call. */
const FEWEST_DIGITS = 4;
/** A number without its country or area code still has this many digits. */
const SHORTEST_NUMBER = 6;

const TIME_OF_DAY = /(?<![\d:])(\d{1,2})[:h](\d\d)(?::(\d\d))?(?![\d:])z?(?: ?([ap])\.?m\b\.?)?/;
/** "22.13", standing alone. */
const DOTTED_TIME = /(?<!\S)([01]?\d|2[0-3])\.([0-5]\d)(?!\S)/;
const DATE = /\b\d{4}-\d\d-\d\d[t ]|(?<!\S)\d\d?([/.])\d\d?\1\d{4}(?!\S)/;
const IP_ADDRESS = /(?<!\S)\d{1,3}(\.\d{1,3}){3}(?!\S)/;
const CALL_NUMBER = /(?:#|\bcall )(\d{1,5})$/;
const FILLER_WORDS =
  /\b(the|a|call|was|is|bad|poor|to|from|at|about|around|utc|number|tel|imsi|imeisv|imei|tmsi|tac)(?![\w@.-]):?/g;
/** Words may stand around them, but no letter touches them. */
const DIGITS_AS_TYPED = /(?<!\S)[+(]*\d[\d\s().,/-]*(?![^\s!?])/;

interface TimeOfDay {
  /** Seconds after midnight. */
  readonly from: number;
  readonly length: number;
}

/** In the order given. An empty text finds all. */
export function findCalls<Call extends CallReport>(calls: readonly Call[], typed: string): readonly Call[] {
  const time = TIME_OF_DAY.exec(plainText(typed));
  const test = testOf(withoutTime(typed));
  const named = test ? calls.filter(test) : calls;
  if (!time) return named;

  // Times are shown in UTC, but a complaint names the local time.
  const wanted = timeOfDayOf(time);
  for (const slack of test ? [0, ABOUT_SECONDS] : [0]) {
    for (const isLocal of [false, true]) {
      const found = named.filter((call) => isUpAt(call, wanted, slack, isLocal));
      if (found.length > 0) return found;
    }
  }
  return [];
}

export function withoutTime(typed: string): string {
  return plainText(typed).replace(TIME_OF_DAY, ' ').trim();
}

/** Text that is pasted from a phone or a mail has wide digits, other dashes and invisible marks. */
function plainText(typed: string): string {
  const plain = typed
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/[\p{Pd}−]/gu, '-');
  const latinDigits = plain.replace(/[٠-٩۰-۹]/g, (digit) => String(digit.charCodeAt(0) % 16));
  const text = latinDigits.replace(/["“”]/g, '').replace(/\s+/g, ' ').toLowerCase();
  return text.replace(DATE, ' ').replace(DOTTED_TIME, '$1:$2').trim();
}

function timeOfDayOf([, hours, minutes, seconds, half]: RegExpExecArray): TimeOfDay {
  const hour = half ? (Number(hours) % 12) + (half === 'p' ? 12 : 0) : Number(hours);
  return { from: hour * 3600 + Number(minutes) * 60 + Number(seconds ?? 0), length: seconds ? 1 : 60 };
}

function isUpAt({ at, start, end }: CallReport, { from, length }: TimeOfDay, slack: number, isLocal: boolean): boolean {
  if (at === null) return false;
  const began = new Date(at);
  const beganAt = began.getTime() / 1000 - (isLocal ? began.getTimezoneOffset() * 60 : 0);
  const sinceStart = (((from + length + slack - beganAt) % DAY_SECONDS) + DAY_SECONDS) % DAY_SECONDS;
  return sinceStart <= end - start + length + 2 * slack;
}

/** Null if the text names nothing. */
function testOf(text: string): ((call: CallReport) => boolean) | null {
  const words = text.replace(FILLER_WORDS, ' ').replace(/^[\s,]+|[\s,]+$/g, '');
  if (words === '') return null;
  const address = IP_ADDRESS.exec(words)?.[0];
  if (address) return ({ addresses }) => addresses.includes(address);
  // "+44 (0) 7700" names a zero that is not dialled.
  const digits = DIGITS_AS_TYPED.exec(words)?.[0].replace('(0)', '').replace(/\D/g, '') ?? '';
  const callNumber = CALL_NUMBER.exec(text)?.[1];
  if (callNumber && /^#?\d+$/.test(words)) return ({ call }) => call === Number(callNumber);
  if (digits !== '' && digits.length < FEWEST_DIGITS) {
    return (call) => call.call === Number(digits) || numbersOf(call).includes(digits);
  }
  const hasDigits = (call: CallReport): boolean =>
    call.subscribers.some((subscriber) => hasIdentity(subscriber, digits)) ||
    numbersOf(call).some((number) => isSameNumber(number, digits));
  return (call) => (digits !== '' && hasDigits(call)) || namesOf(call).some((name) => name.includes(words));
}

function hasIdentity({ imsi, imei, tmsi }: SubscriberReport, digits: string): boolean {
  const isTmsi = tmsi !== null && String(Number(tmsi)) === digits;
  const imeiPart = digits.length <= PHONE_DIGITS + 2 ? digits.slice(0, PHONE_DIGITS) : digits;
  return isTmsi || imsi?.includes(digits) === true || imei?.includes(imeiPart) === true;
}

function numbersOf({ subscribers, sipParties }: CallReport): string[] {
  const parties = sipParties ? [sipParties.from, sipParties.to] : [];
  return [...subscribers.flatMap(({ number }) => number ?? []), ...parties].map((text) => text.replace(/\D/g, ''));
}

/** Either may have the country code, or the zeros that stand for it. */
function isSameNumber(signalled: string, typed: string): boolean {
  const [known, asked] = [signalled, typed].map((digits) => digits.replace(/^0+/, ''));
  if (signalled.includes(typed)) return true;
  return Math.min(known.length, asked.length) >= SHORTEST_NUMBER && (known.endsWith(asked) || asked.endsWith(known));
}

function namesOf({ subscribers, sipParties, channels, addresses, ending }: CallReport): string[] {
  const names = [
    ...subscribers.map(({ tmsi }) => tmsi),
    sipParties?.from,
    sipParties?.to,
    ...channels,
    ...addresses,
    ending,
  ];
  return names.flatMap((name) => name?.toLowerCase() ?? []);
}
