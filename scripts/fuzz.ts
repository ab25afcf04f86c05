import { Command, Option } from 'commander';
import { type Case, findsAmong } from './fuzz/runner';
import { MUTATING_TARGETS, type TargetName, TARGETS } from './fuzz/targets';

const TARGET_NAMES = Object.keys(TARGETS) as TargetName[];
/** There are only a few bombs and floods, and the tests try them all. */
const MUTATING = Object.keys(MUTATING_TARGETS);
const SHOWN_LINES = 5;

const program = new Command('npm run fuzz --')
  .description('Gives mutated captures, profiles and filters to the engine, and reports what throws, hangs or swells.')
  .argument('[FILE...]', 'captures to mutate, in place of the samples')
  .addOption(new Option('--target <NAME...>').choices(TARGET_NAMES).default(MUTATING))
  .option('--seed <N>', 'the first seed', Number, 1)
  .option('--seeds <N>', 'how many seeds to try', Number, 2000)
  .parse();
const flags = program.opts<{ target: TargetName[]; seed: number; seeds: number }>();

function* cases(): Generator<Case> {
  for (let seed = flags.seed; seed < flags.seed + flags.seeds; seed++) {
    for (const target of flags.target) yield { target, seed };
  }
}

let finds = 0;
for await (const { target, seed, problem } of findsAmong(cases(), program.args)) {
  console.log(`--target ${target} --seed ${seed} --seeds 1\n${problem.split('\n', SHOWN_LINES).join('\n')}\n`);
  finds++;
}
console.log(`${finds} of ${flags.seeds * flags.target.length} cases failed.`);
process.exitCode = finds > 0 ? 1 : 0;
