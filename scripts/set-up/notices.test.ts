import { expect, it } from 'vitest';
import { thirdPartyNotices } from './notices';

it.each([
  ['@audio/decode-amr', /Apache License[^]*opencore-amr[^]*PacketVideo/],
  ['assemblyscript', /Apache License/],
  ['hash-wasm', /MIT License[^]*Stephan Brumme/],
  ['lz4js', /Permission to use, copy/],
  ['monaco-editor', /Codicons[^]*CC BY 4\.0/],
])('gives the terms of %s and of what it holds', (name, terms) => {
  const notices = thirdPartyNotices().split(`\n${'='.repeat(80)}\n`);
  expect(notices.findLast((notice) => notice.startsWith(`${name} `))).toMatch(terms);
});
