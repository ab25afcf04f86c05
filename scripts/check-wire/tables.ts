// Element sizes, hopping and frequency lists: our readers' answers beside libosmocore's.
import { fileURLToPath } from 'node:url';
import { OmlAt, radioAttributes } from '../../dissectors/protocols/oml/messages';
import { RslAt, rslElements } from '../../dissectors/protocols/rsl/messages';
import type { Elements } from '../../dissectors/elements';
import { decodeFrequencyList } from '../../dissectors/protocols/layer3/frequencies';
import { rrElements } from '../../dissectors/protocols/layer3/rr-messages';
import { mobileAllocationIndex } from '../../dissectors/um/hopping';
import { ELEMENTS_THAT_DIFFER } from './known-differences';
import { runC } from './peers';
import { sourceNumbers } from './source-numbers';
import type { Tally } from './tally';

const PROBE_BYTES = 64;

/** How a reader delimits an element, seen from where it takes the value to start and end. */
function sizeOf(
  tag: number,
  firstAt: number,
  read: (bytes: Uint8Array, start: number, end: number) => Elements,
): string {
  const bytes = new Uint8Array(PROBE_BYTES);
  bytes[firstAt] = tag;
  const element = read(bytes, 0, bytes.length);
  element.next();
  return [String(element.length), 'a length byte', 'a length word'][element.start - firstAt - 1];
}

const OUR_ANSWERS: Record<string, (question: number[]) => string> = {
  RSL: ([tag]) => sizeOf(tag, RslAt.Elements, rslElements),
  OML: ([tag]) => sizeOf(tag, OmlAt.Attributes, radioAttributes),
  RR: ([tag]) => sizeOf(tag, 0, rrElements),
  hopping: ([frameNumber, hsn, maio, count]) => String(mobileAllocationIndex(frameNumber, hsn, maio, count)),
  frequencies: (bytes) => decodeFrequencyList(Uint8Array.from(bytes)).join(' '),
};

export async function checkTables(tally: Tally, folder: string): Promise<void> {
  // Only two OML messages are read, and `OmlTag` has all their attributes.
  const omlTags = sourceNumbers().flatMap(([name, tag]) => (name.startsWith('OmlTag.') ? tag : []));
  for (const line of await runC(fileURLToPath(new URL('tables.c', import.meta.url)), folder)) {
    const [question, theirs] = line.trimEnd().split('=');
    const [kind, ...words] = question.split(' ');
    const numbers = words.map(Number);
    const ours = OUR_ANSWERS[kind](numbers);
    if (numbers.length > 1) {
      const kinds = kind === 'hopping' ? 'hops' : 'frequency lists';
      tally.check(kinds, kind, ours === theirs, `for ${words.join(' ')} ours is ${ours}, and libosmocore's ${theirs}`);
      continue;
    }
    const element = `${kind} element 0x${numbers[0].toString(16).padStart(2, '0')}`;
    if (element in ELEMENTS_THAT_DIFFER || (kind === 'OML' && !omlTags.includes(numbers[0]))) continue;
    tally.check('element sizes', element, ours === theirs, `our size is ${ours}, and libosmocore's ${theirs}`);
  }
}
