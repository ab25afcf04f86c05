// A log may print a cipher key or a subscriber's identity anywhere, so all that could be one is hidden.
import { readLine } from './reader';

/** A key has 8 bytes or more, an IMSI 14 digits or more. A dump of a message may hold either. */
const SECRET = new RegExp(
  [
    String.raw`(?:(?:0x)?[0-9a-f]{2}[ :,]{1,2}){7,}(?:0x)?[0-9a-f]{2}\b`,
    String.raw`[0-9a-f]{14,}`,
    String.raw`(?<=(?:IMSI|TMSI|TMSInew|MSISDN)\W{1,3})(?:0x)?[0-9a-f]*\d[0-9a-f]*`,
  ].join('|'),
  'gi',
);

/** Start and end of each. A speech frame is no secret: RTP has it too. */
export function secretsIn(text: string): [number, number][] {
  if (readLine(text)?.statement.type === 'payload') return [];
  return [...text.matchAll(SECRET)].map(({ index, 0: secret }) => [index, index + secret.length]);
}

export function withoutSecrets(text: string, secrets: readonly (readonly [number, number])[]): string {
  return secrets.reduceRight((shown, [start, end]) => `${shown.slice(0, start)}[hidden]${shown.slice(end)}`, text);
}
