// What a package holds of other people's work, or of its own terms, and does not say in a licence file.
import { readFileSync } from 'node:fs';

const ISC_TERMS = `Permission to use, copy, modify, and/or distribute this software for any purpose with or without fee is
hereby granted, provided that the above copyright notice and this permission notice appear in all copies.

THE SOFTWARE IS PROVIDED "AS IS" AND THE AUTHOR DISCLAIMS ALL WARRANTIES WITH REGARD TO THIS SOFTWARE INCLUDING ALL
IMPLIED WARRANTIES OF MERCHANTABILITY AND FITNESS. IN NO EVENT SHALL THE AUTHOR BE LIABLE FOR ANY SPECIAL, DIRECT,
INDIRECT, OR CONSEQUENTIAL DAMAGES OR ANY DAMAGES WHATSOEVER RESULTING FROM LOSS OF USE, DATA OR PROFITS, WHETHER IN AN
ACTION OF CONTRACT, NEGLIGENCE OR OTHER TORTIOUS ACTION, ARISING OUT OF OR IN CONNECTION WITH THE USE OR PERFORMANCE OF
THIS SOFTWARE.`;

/** The sums that dtxscope takes from hash-wasm. The first comment of each source names its authors. */
const SUMS = ['crc32', 'xxhash32', 'xxhash64'];

function authorsOfSum(sum: string): string {
  return readFileSync(`node_modules/hash-wasm/src/${sum}.c`, 'utf8').split(/\r?\n\r?\n/)[0];
}

/** By the name of the package. */
export const FURTHER_NOTICES: Readonly<Record<string, readonly string[] | undefined>> = {
  '@audio/decode-amr': [
    'Its decoders are opencore-amr (https://sourceforge.net/projects/opencore-amr/), compiled to WebAssembly.\n' +
      'Copyright (C) 1998-2009 PacketVideo. Licensed under the Apache License, Version 2.0, as above.\n' +
      'Parts of it come from the reference code of 3GPP TS 26.073 and TS 26.173, (C) 3GPP Organizational Partners.',
  ],
  'hash-wasm': SUMS.map(authorsOfSum),
  lz4js: ['Copyright (c) John Chadwick', ISC_TERMS],
  'monaco-editor': [
    'Its icon font is Codicons (https://github.com/microsoft/vscode-codicons), Copyright (c) Microsoft Corporation.\n' +
      'It is used unchanged under CC BY 4.0 (https://creativecommons.org/licenses/by/4.0/), with no warranty.',
  ],
};
