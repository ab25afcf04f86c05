// Layer 3 messages of TS 24.008 and TS 44.018, as lists of bytes.

export type Identity = { readonly imsi: string } | { readonly imei: string } | { readonly tmsi: string };

const CLASSMARK_2 = [3, 0x57, 0x18, 0x81];
const SPEECH_BEARER = [0x04, 1, 0xa0];
const INTERNATIONAL = 0x91;
const NORMAL_CLEARING = 16;

/** Of the test network 001-01. */
function area(code: number): number[] {
  return [0x00, 0xf1, 0x10, code >> 8, code & 0xff];
}

/** Two to a byte, the first in its low half. */
function packed(halves: readonly number[]): number[] {
  return halves.flatMap((low, index) => (index % 2 === 0 ? ((halves[index + 1] ?? 0x0f) << 4) | low : []));
}

function withLength(value: readonly number[]): number[] {
  return [value.length, ...value];
}

export function mobileIdentity(identity: Identity): number[] {
  if ('tmsi' in identity) return withLength([0xf4, ...Buffer.from(identity.tmsi.slice(2), 'hex')]);
  const digits = [...('imsi' in identity ? identity.imsi : identity.imei)].map(Number);
  const handsetType = digits.length === 16 ? 3 : 2;
  return withLength(packed([((digits.length % 2) << 3) | ('imsi' in identity ? 1 : handsetType), ...digits]));
}

/** `transaction` is the upper half of the first byte: 8 is added in messages to the side that began the call. */
function callControl(transaction: number, type: number, ...content: number[]): number[] {
  return [(transaction << 4) | 0x03, type, ...content];
}

function number(tag: number, digits: string): number[] {
  return [tag, ...withLength([INTERNATIONAL, ...packed([...digits].map(Number))])];
}

/** A `channel` is the three bytes of a channel description. */
export const LAYER3 = {
  serviceRequest: (identity: Identity): number[] => [0x05, 0x24, 0x01, ...CLASSMARK_2, ...mobileIdentity(identity)],
  pagingResponse: (identity: Identity): number[] => [0x06, 0x27, 0x00, ...CLASSMARK_2, ...mobileIdentity(identity)],
  locationUpdate: (identity: Identity, oldArea = 1): number[] =>
    [0x05, 0x08, 0x00].concat(area(oldArea), 0x57, mobileIdentity(identity)),
  locationAccept: (tmsi: string): number[] => [0x05, 0x02, ...area(1), 0x17, ...mobileIdentity({ tmsi })],
  tmsiReallocation: (tmsi: string): number[] => [0x05, 0x1a, ...area(1), ...mobileIdentity({ tmsi })],
  imsiRequest: (): number[] => [0x05, 0x18, 0x01],
  identityResponse: (identity: Identity): number[] => [0x05, 0x19, ...mobileIdentity(identity)],
  cipheringComplete: (imei: string): number[] => [0x06, 0x32, 0x17, ...mobileIdentity({ imei })],

  setupTo: (called: string): number[] => callControl(0, 0x05, ...SPEECH_BEARER, ...number(0x5e, called)),
  setupFrom: (calling: string, transaction = 0): number[] =>
    callControl(transaction, 0x05, ...SPEECH_BEARER, ...number(0x5c, calling)),
  connect: (transaction: number): number[] => callControl(transaction, 0x07),
  disconnect: (transaction: number, cause = NORMAL_CLEARING): number[] =>
    callControl(transaction, 0x25, 2, 0xe0, 0x80 | cause),
  release: (transaction: number): number[] => callControl(transaction, 0x2d),

  assignmentCommand: (channel: readonly number[]): number[] => [0x06, 0x2e, ...channel, 0x07, 0x63, 0x41],
  assignmentComplete: (): number[] => [0x06, 0x29, 0x00],
  assignmentFailure: (): number[] => [0x06, 0x2f, 0x6f],
  modeModify: (channel: readonly number[]): number[] => [0x06, 0x10, ...channel, 0x41],
  handoverCommand: (beacon: number, channel: readonly number[], reference: number): number[] =>
    [0x06, 0x2b, ((beacon >> 8) << 6) | 0x07, beacon & 0xff].concat(channel, reference, 0x07),
  handoverComplete: (): number[] => [0x06, 0x2c, 0x00],
  handoverFailure: (): number[] => [0x06, 0x28, 0x6f],
  channelRelease: (cause = 0): number[] => [0x06, 0x0d, cause],

  /** `dtx` is the code of TS 44.018 §10.5.2.3. Both begin with their pseudo length. */
  systemInformation3: (dtx: number): number[] =>
    [0x49, 0x06, 0x1b, 0, 1].concat(
      area(1),
      [0x49, 3, 0],
      (dtx << 4) | 7,
      [0x45, 0x40, 0xe5, 4, 0],
      Array(4).fill(0x2b),
    ),
  systemInformation6: (dtx: number): number[] =>
    [0x2d, 0x06, 0x1e, 0, 1].concat(area(1), ((dtx >> 2) << 7) | ((dtx & 3) << 4) | 7, 0xff, Array(7).fill(0x2b)),
};
