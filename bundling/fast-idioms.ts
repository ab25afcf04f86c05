// Two idioms that read well are slow in V8. The source keeps them, and the bundle gets what does the same faster.
import { type ESTree, parseSync, type Plugin, Visitor } from 'vite';

const FLAT_MAPPED = 'flatMapped$';

/** `Array.prototype.flatMap` leaves compiled code for each element, and takes four times as long as this. */
const FLAT_MAPPED_SOURCE = `
function ${FLAT_MAPPED}(items, map) {
  const all = [];
  for (let index = 0, length = items.length; index < length; index++) {
    const item = items[index];
    if (item === undefined && !(index in items)) continue;
    const part = map(item, index, items);
    if (!Array.isArray(part)) all.push(part);
    else for (let at = 0; at < part.length; at++) if (part[at] !== undefined || at in part) all.push(part[at]);
  }
  return all;
}
`;

interface Edit {
  readonly start: number;
  readonly end: number;
  readonly text: string;
}

/** For the chunks that hold the correlator, which works through many small lists and objects for each call. */
export function fastIdioms(): Plugin {
  return {
    name: 'fast-idioms',
    renderChunk(code, { moduleIds }) {
      const isAnalysis = moduleIds.some((id) => /[\\/]correlator[\\/]correlator\.ts$/.test(id));
      return isAnalysis ? { code: withFastIdioms(code), map: null } : null;
    },
  };
}

export function withFastIdioms(code: string): string {
  const edits: Edit[] = [];
  const visitor = new Visitor({
    ObjectExpression: (literal) => edits.push(...asAssignment(literal)),
    CallExpression: (call) => edits.push(...asFlatMapped(call)),
  });
  visitor.visit(parseSync('chunk.js', code).program);

  let result = '';
  let copied = 0;
  // The sort is stable, so of two edits at one place the outer comes first.
  for (const { start, end, text } of edits.sort((first, second) => first.start - second.start)) {
    result += code.slice(copied, start) + text;
    copied = end;
  }
  return result + code.slice(copied) + FLAT_MAPPED_SOURCE;
}

/**
 * In Node 20, each object that `{ ...base, more }` makes gets a hidden class of its own, which costs ten times as much
 * as the object and slows all code that reads it. `Object.assign({}, base, { more })` shares the class.
 */
function asAssignment({ start, end, properties }: ESTree.ObjectExpression): Edit[] {
  const isSpread = (position: number): boolean => properties[position]?.type === 'SpreadElement';
  // `Object.assign` would call a getter, and not copy it.
  const hasAccessor = properties.some((property) => property.type === 'Property' && property.kind !== 'init');
  if (!isSpread(0) || hasAccessor) return [];

  // Only the punctuation between the properties changes, so what is inside them can have edits of its own.
  const edits = properties.map((property, position): Edit => {
    const to = property.start + (isSpread(position) ? '...'.length : 0);
    if (position === 0) return { start, end: to, text: 'Object.assign({}, ' };
    const closing = !isSpread(position - 1) && isSpread(position) ? ' }' : '';
    const opening = isSpread(position - 1) && !isSpread(position) ? '{ ' : '';
    return { start: properties[position - 1].end, end: to, text: `${closing}, ${opening}` };
  });
  const last = properties.length - 1;
  return [...edits, { start: properties[last].end, end, text: isSpread(last) ? ')' : ' })' }];
}

function asFlatMapped({ start, callee, arguments: [map, thisArgument] }: ESTree.CallExpression): Edit[] {
  if (callee.type !== 'MemberExpression' || callee.computed || callee.property.name !== 'flatMap') return [];
  if (thisArgument !== undefined || mayStopShort(callee)) return [];
  return [
    { start, end: start, text: ` ${FLAT_MAPPED}(` },
    { start: callee.object.end, end: map.start, text: ', ' },
  ];
}

/** After `?.` the call is not always made. */
function mayStopShort(link: ESTree.Expression): boolean {
  if (link.type === 'MemberExpression') return link.optional || mayStopShort(link.object);
  return link.type === 'CallExpression' && (link.optional || mayStopShort(link.callee));
}
