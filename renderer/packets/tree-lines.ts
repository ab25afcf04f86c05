import type { DetailLine } from '../../engine/packets/types';

/** A line of the field tree with its place in it. */
export interface TreeLine {
  readonly line: DetailLine;
  /** Equal for the same field of similar packets, so that what is open and selected stays so down the list. */
  readonly key: string;
  readonly parent: TreeLine | null;
  readonly depth: number;
}

/** Every line, parents before their children. */
export function flatten(lines: readonly DetailLine[], parent: TreeLine | null = null): TreeLine[] {
  const seen = new Map<string, number>();
  return lines.flatMap((line) => {
    const name = line.field ?? line.text.split(/[:,]/)[0];
    const repeat = seen.get(name) ?? 0;
    seen.set(name, repeat + 1);
    const own = { line, key: `${parent?.key ?? ''}/${name}#${repeat}`, parent, depth: parent ? parent.depth + 1 : 0 };
    return [own, ...flatten(line.children, own)];
  });
}

/** Nearest first. */
export function ancestorsOf({ parent }: TreeLine): TreeLine[] {
  return parent ? [parent, ...ancestorsOf(parent)] : [];
}

/** The narrowest field that covers a byte; of equals, the deepest and then the first. */
export function lineAtByte(lines: readonly TreeLine[], source: number, offset: number): TreeLine | null {
  const covering = lines.filter(
    ({ line: { extent, derived } }) =>
      !derived && extent?.source === source && offset >= extent.start && offset < extent.start + extent.length,
  );
  covering.sort(
    (first, second) => first.line.extent!.length - second.line.extent!.length || second.depth - first.depth,
  );
  return covering[0] ?? null;
}
