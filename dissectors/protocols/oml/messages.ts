// OML (TS 52.021), read for the frequencies that a BTS is given.
import { u16 } from '../../bytes';
import { Elements, elementSizes, LENGTH_WORD } from '../../elements';
import type { Frequencies } from '../ipa/station';
import { inHoppingOrder } from '../layer3/frequencies';

export const enum OmlAt {
  Discriminator = 0,
  Placement = 1,
  Sequence = 2,
  Length = 3,
  Type = 4,
  ObjectClass = 5,
  Bts = 6,
  Trx = 7,
  Timeslot = 8,
  Attributes = 9,
}

export const enum OmlType {
  SetRadioAttributes = 0x44,
  SetChannelAttributes = 0x47,
  GetAttributesResponse = 0x82,
}

export const enum OmlTag {
  ArfcnList = 0x05,
  ChannelCombination = 0x0d,
  Hsn = 0x15,
  Maio = 0x1b,
  PowerReduction = 0x2d,
  StartingTime = 0x32,
  TrainingSequence = 0x40,
}

export const OML_FORMATTED = 0x80;
export const OML_MANUFACTURER = 0x10;
const ONLY_SEGMENT = 0x80;
const ARFCN_MASK = 0x03ff;

/** Those of the two messages that are read. */
const sizes = elementSizes([
  [1, [OmlTag.ChannelCombination, OmlTag.Hsn, OmlTag.Maio, OmlTag.PowerReduction, OmlTag.TrainingSequence]],
  [2, [OmlTag.StartingTime]],
  [LENGTH_WORD, [OmlTag.ArfcnList]],
]);

export function looksLikeOml(bytes: Uint8Array, start: number, length: number): boolean {
  const discriminator = bytes[start];
  if (bytes[start + OmlAt.Placement] !== ONLY_SEGMENT || length < OmlAt.Attributes) return false;
  if (discriminator === OML_MANUFACTURER) return bytes[start + OmlAt.Sequence] === 0;
  return discriminator === OML_FORMATTED && bytes[start + OmlAt.Length] === ((length - OmlAt.Type) & 0xff);
}

/** -1 unless the message is a standard one. */
export function omlTypeOf(bytes: Uint8Array, start: number, end: number): number {
  return end - start >= OmlAt.Attributes && bytes[start] === OML_FORMATTED ? bytes[start + OmlAt.Type] : -1;
}

export function radioAttributes(bytes: Uint8Array, start: number, end: number): Elements {
  return new Elements(bytes, start + OmlAt.Attributes, end, sizes);
}

export function arfcnsIn({ bytes, start, length }: Elements): number[] {
  return Array.from({ length: length >> 1 }, (_, index) => u16(bytes, start + 2 * index) & ARFCN_MASK);
}

/** For Set Radio Carrier Attributes and Set Channel Attributes. */
export function readFrequencies(bytes: Uint8Array, start: number, end: number): Frequencies {
  let arfcns: number[] = [];
  let hsn: number | null = null;
  let maio = 0;
  for (const attribute = radioAttributes(bytes, start, end); attribute.next();) {
    if (attribute.tag === OmlTag.ArfcnList) arfcns = inHoppingOrder(arfcnsIn(attribute));
    else if (attribute.tag === OmlTag.Hsn) hsn = bytes[attribute.start];
    else if (attribute.tag === OmlTag.Maio) maio = bytes[attribute.start];
  }
  return { arfcns, hopping: hsn === null ? null : { hsn, maio, arfcns: arfcns.length > 0 ? arfcns : null } };
}
