// An ESLint rule: folders that share a parent may not import one another in a circle, not even for types.
// The import plugins see circles of files only, and a circle of folders needs none.
import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join, posix, relative, sep } from 'node:path';
import ts from 'typescript';

const SKIPPED_FOLDERS = /^(\..*|node_modules|dist|release|generated|testing)$/;
const SOURCE = /(?<!\.test)\.(tsx?|js)$/;
/** An editor keeps the rule loaded for hours, while one run over the repository should read it once or twice. */
const GRAPH_LIFETIME_MS = 60_000;

const nameOf = ({ from, to }) => `${from} → ${to}`;

/** Paths from `root`, with forward slashes. Tests may reach anywhere, and are left out. */
function sourcesIn(root, folder = '.') {
  return readdirSync(join(root, folder), { withFileTypes: true }).flatMap((entry) => {
    const path = posix.join(folder, entry.name);
    if (entry.isDirectory()) return SKIPPED_FOLDERS.test(entry.name) ? [] : sourcesIn(root, path);
    return SOURCE.test(entry.name) ? [path] : [];
  });
}

function folderOf(root, path) {
  const isFile = existsSync(join(root, `${path}.ts`)) || existsSync(join(root, `${path}.tsx`));
  const isFolder = !isFile && statSync(join(root, path), { throwIfNoEntry: false })?.isDirectory();
  return isFolder ? path : posix.dirname(path);
}

/** The imports of a file that lead from one folder to its sibling, each with its place in the text. */
function stepsOf(root, file, text) {
  const own = posix.dirname(file).split('/');
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    if (!fileName.startsWith('.')) return [];
    const other = folderOf(root, posix.join(posix.dirname(file), fileName)).split('/');
    const depth = own.findIndex((name, index) => name !== other[index]);
    if (depth < 0 || depth >= other.length || own[0] === '.' || other[0] === '.') return [];
    return { from: own.slice(0, depth + 1).join('/'), to: other.slice(0, depth + 1).join('/'), pos };
  });
}

/** The shortest way back from where a step leads to where it starts; null if there is none. */
function circleThrough({ from, to }, steps) {
  const paths = new Map([[to, [from, to]]]);
  for (const [folder, path] of paths) {
    if (folder === from) return path;
    for (const step of steps) {
      if (step.from === folder && !paths.has(step.to)) paths.set(step.to, [...path, step.to]);
    }
  }
  return null;
}

let latest;

function graphOf(root) {
  if (latest?.root !== root || Date.now() - latest.time > GRAPH_LIFETIME_MS) {
    const files = sourcesIn(root);
    const steps = files.flatMap((file) => stepsOf(root, file, readFileSync(join(root, file), 'utf8')));
    const distinct = new Map(steps.map((step) => [nameOf(step), step]));
    latest = { root, time: Date.now(), files: new Set(files), steps: [...distinct.values()] };
  }
  return latest;
}

export const noFolderCycles = {
  meta: {
    type: 'problem',
    schema: [
      {
        type: 'object',
        properties: { root: { type: 'string' } },
        required: ['root'],
      },
    ],
    messages: {
      cycle: 'Folders import one another in a circle: {{circle}}.',
    },
  },
  create(context) {
    const [{ root }] = context.options;
    const { sourceCode } = context;
    const file = relative(root, context.filename).replaceAll(sep, '/');
    const { files, steps } = graphOf(root);

    function checkImports() {
      for (const step of stepsOf(root, file, sourceCode.text)) {
        const circle = circleThrough(step, steps);
        if (!circle) continue;
        const loc = sourceCode.getLocFromIndex(step.pos);
        context.report({ loc, messageId: 'cycle', data: { circle: circle.join(' → ') } });
      }
    }

    return files.has(file) ? { Program: checkImports } : {};
  },
};
