// Our named constants beside those of the installed headers.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CLASSIC_CODECS } from '../../dissectors/classic/codecs';
import { CALL_MESSAGES } from '../../dissectors/protocols/rsl/messages';
import { NARROWBAND } from '../../dissectors/amr/modes';
import { C_PRELUDE, PEER_NAMES } from './peer-names';
import { runC } from './peers';
import { sourceNumbers } from './source-numbers';
import type { Tally } from './tally';

/** What the sources hold in tables that only running them gives. */
function tableNumbers(): [string, number][] {
  const messages = [...CALL_MESSAGES].sort(([first], [second]) => first - second);
  const namesSoFar: string[] = [];
  return [
    ...[...NARROWBAND.frameBits.subarray(0, NARROWBAND.sidFrameType + 1)].map((bits, type): [string, number] => [
      `frameBits.${type}`,
      bits,
    ]),
    ...CLASSIC_CODECS.map(({ name, frameBytes }): [string, number] => [`frameBytes.${name}`, frameBytes]),
    ...messages.map(([wireType, { type }]): [string, number] => {
      const earlier = namesSoFar.filter((name) => name === type).length;
      namesSoFar.push(type);
      return [`CALL_MESSAGES.${type}${earlier > 0 ? ` ${earlier + 1}` : ''}`, wireType];
    }),
  ];
}

export async function checkConstants(tally: Tally, folder: string): Promise<void> {
  const pairs = Object.entries(PEER_NAMES).flatMap(([group, peer]): [string, string | null][] =>
    typeof peer === 'string'
      ? [[group, peer]]
      : Object.entries(peer).map(([member, name]) => [`${group}.${member}`, name]),
  );
  const prints = pairs.map(([, expression]) => `  printf("%ld\\n", (long)(${expression ?? 0}));`);
  const source = join(folder, 'constants.c');
  writeFileSync(source, `${C_PRELUDE}\nint main(void) {\n${prints.join('\n')}\n}\n`);
  const theirs = (await runC(source, folder)).map(Number);

  const ours = [...sourceNumbers(), ...tableNumbers()];
  const hex = (value: number): string => `0x${value.toString(16)}`;
  pairs.forEach(([name, expression], index) => {
    if (expression === null) return;
    const values = ours.filter(([each]) => each === name).map(([, value]) => value);
    const agrees = values.length > 0 && values.every((value) => value === theirs[index]);
    const found = values.map(hex).join(' and ') || 'not in the source';
    tally.check('constants', name, agrees, `ours is ${found}, and ${expression} is ${hex(theirs[index])}`);
  });

  const paired = new Set(pairs.map(([name]) => name));
  for (const [name] of ours.filter(
    ([each]) => each.includes('.') && each.split('.')[0] in PEER_NAMES && !paired.has(each),
  )) {
    tally.check('constants', name, false, 'it has no counterpart in scripts/check-wire/peer-names.ts');
  }
}
