import { readdirSync } from 'node:fs';
import { join } from 'node:path';

const PRODUCT_FOLDERS = [
  'capture',
  'dissectors',
  'correlator',
  'engine',
  'host',
  'live',
  'library',
  'backend',
  'cli',
  'renderer',
  'main',
  'bundling',
];
const NOT_SOURCE = /\.test\.ts$|[\\/](testing|generated)[\\/]|\.timestamp-/;

/** The files that the product is built from. */
export function productSources(): string[] {
  return PRODUCT_FOLDERS.flatMap((folder) =>
    readdirSync(folder, { recursive: true, encoding: 'utf8' }).map((path) => join(folder, path)),
  )
    .filter((path) => /\.\w+$/.test(path) && !NOT_SOURCE.test(path))
    .sort();
}
