// Runs the cases that the parent sends, one at a time, and answers each with what went wrong or null.
import { Corpus } from './corpus';
import { Dice } from './dice';
import { type Case, MEMORY_CAP_MIB } from './runner';
import { TARGETS } from './targets';

const corpus = new Corpus(process.argv.slice(2));

async function problemWith({ target, seed }: Case): Promise<string | null> {
  try {
    await TARGETS[target](new Dice(seed), corpus);
  } catch (error) {
    return (error as Error).stack ?? String(error);
  }
  // The cap on the heap does not count typed arrays.
  const peakMib = process.resourceUsage().maxRSS / 1024;
  return peakMib > MEMORY_CAP_MIB ? `It took ${Math.round(peakMib)} MiB.` : null;
}

process.on('message', async (next: Case) => process.send?.({ problem: await problemWith(next) }));
