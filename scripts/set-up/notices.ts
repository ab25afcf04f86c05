import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FURTHER_NOTICES } from './further-notices';
import { productSources } from './sources';

interface Manifest {
  name: string;
  version: string;
  license?: string;
  dependencies?: Record<string, string>;
}

const PACKAGE_IMPORT = /(?:^import |\bfrom |\bimport\()'((?:@[\w.-]+\/)?\w[\w.-]*)[/']/gm;
const LICENCE_FILE = /^(licen[cs]e|notice|third-?party-?notices)/i;
const PERMISSIVE = /\b(MIT|ISC|Apache-2\.0|0BSD|BSD-[23]-Clause)\b/;
/** Electron's installers carry its notices themselves, and dtxscope is named by the library's example. */
const NOT_BUNDLED = ['electron', 'vite', 'dtxscope'];
/** Its standard library becomes part of our WebAssembly. Its own dependencies do not. */
const COMPILER = 'assemblyscript';

/** The licences of every package that the product imports, and of theirs. Throws if one is not permissive. */
export function thirdPartyNotices(): string {
  const names = new Set(importedPackages());
  // A set visits what is added while it is walked.
  for (const name of names) {
    for (const dependency of Object.keys(manifestOf(name).dependencies ?? {})) names.add(dependency);
  }
  const bundled = [...names, COMPILER].filter((name) => !name.startsWith('@types/')).sort();
  return ['dtxscope holds code from these packages.', ...bundled.map(noticeOf)].join(`\n\n${'='.repeat(80)}\n`);
}

function importedPackages(): string[] {
  return productSources()
    .filter((path) => /\.tsx?$/.test(path))
    .flatMap((path) => [...readFileSync(path, 'utf8').matchAll(PACKAGE_IMPORT)].map((match) => match[1]))
    .filter((name) => !NOT_BUNDLED.includes(name));
}

function manifestOf(name: string): Manifest {
  return JSON.parse(readFileSync(join('node_modules', name, 'package.json'), 'utf8')) as Manifest;
}

function noticeOf(name: string): string {
  const { version, license = 'no licence' } = manifestOf(name);
  if (!PERMISSIVE.test(license) || license.includes('GPL')) throw new Error(`${name} (${license}) cannot be bundled.`);
  const folder = join('node_modules', name);
  const files = readdirSync(folder).filter((file) => LICENCE_FILE.test(file));
  const texts = files.map((file) => readFileSync(join(folder, file), 'utf8').trim());
  texts.push(...(FURTHER_NOTICES[name] ?? []));
  if (texts.length === 0) throw new Error(`${name} has no licence file. Give its terms in further-notices.ts.`);
  return [`${name} ${version} (${license})`, ...texts].join('\n\n');
}
