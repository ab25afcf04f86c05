// Finds a value by its name as we or Wireshark word it. `npm run check:wire` tries all of Wireshark's names.
import type { Field } from '../../dissectors/tree/field';
import { namedValuesOf } from './catalog';
import { digestOfName } from './name-digest';
import WIRESHARK_NAMES from './wireshark-names.json';

/** Words that Wireshark has in every name of a field, or adds to a name that is clear without them. */
const FILLERS = new Set(
  `amr wb gsm kbit s codec type message messages management layer channel tch bm lm ip access osmocom unspecified
  establishment mode`.split(/\s+/),
);

function wordsOf(name: string): string[] {
  const withPoints = name.toLowerCase().replace(/(\d),(\d)/g, '$1.$2');
  const words = withPoints.match(/\d+\.\d+|[a-z]+|\d+|[*#]/g) ?? [];
  return words.map((word) => (word.includes('.') ? String(Number(word)) : word));
}

/** A filler counts where it tells the field's own names apart, as "AMR" does among codecs. */
function essenceOf(name: string, ownWords: ReadonlySet<string>): string {
  return wordsOf(name.replace(/\(.*\)/, ''))
    .filter((word) => !FILLERS.has(word) || ownWords.has(word))
    .join('');
}

/** The table is written by scripts/record-tshark-names.ts. */
function wiresharkValue({ name }: Field, written: string): number | undefined {
  const table = WIRESHARK_NAMES.find(({ fields }) => fields.split(' ').includes(name));
  const start = `${digestOfName(written)}=`;
  const entry = table?.values.split(' ').find((each) => each.startsWith(start));
  return entry === undefined ? undefined : Number(entry.slice(start.length));
}

/** Our own name counts first, then Wireshark's, then a looser spelling of ours. Undefined unless one value fits. */
export function valueNamed(field: Field, written: string): string | number | undefined {
  const named = namedValuesOf(field);
  const own = named.find(([name]) => name.toLowerCase() === written.toLowerCase());
  const exact = own?.[1] ?? wiresharkValue(field, written);
  if (exact !== undefined || !field.valueNames) return exact;

  // Wireshark writes the abbreviations of TS 48.058 in capitals: "CHANnel ACTIVation".
  const spellings = /[A-Z]{2}[a-z]/.test(written) ? [written, written.replace(/[a-z]/g, '')] : [written];
  const ownWords = new Set(named.flatMap(([name]) => wordsOf(name)));
  const keyMakers = [
    (name: string): string => wordsOf(name).join(''),
    (name: string): string => essenceOf(name, ownWords),
  ];
  for (const keyOf of keyMakers) {
    const keys = spellings.map(keyOf).filter((key) => key !== '');
    const fitting = named.filter(([name]) => keys.includes(keyOf(name)));
    if (fitting.length === 1) return fitting[0][1];
  }
  return undefined;
}
