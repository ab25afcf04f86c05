import { expect, test } from 'vitest';
import { readChannelMode, rslElements } from './messages';

test.each([
  [0x08, 0x01, 'other-speech', 'GSM-FR'],
  [0x09, 0x01, 'other-speech', 'GSM-HR'],
  [0x08, 0x11, 'other-speech', 'GSM-EFR'],
  [0x08, 0x09, 'other-speech', 'AMR-WB'],
  [0x09, 0x21, 'amr', undefined],
])('channel type %i with speech version %i is %s %s', (channelType, version, use, codec) => {
  const activation = Uint8Array.of(0x08, 0x21, 0x06, 4, 0x03, 0x01, channelType, version);
  const element = rslElements(activation, 0, activation.length);
  element.next();
  expect(readChannelMode(element)).toEqual({ dtxUplink: true, dtxDownlink: true, use, codec });
});
