// Where a walk over a packet goes: into a tree, into a row of the packet list, or to a filter.
import { bitPattern, displayValue, printable } from './display';
import type { Field, FieldSet, FieldValue } from './field';
import type { ByteRange, ByteSourceView, PacketSummary, TreeNode } from './description';

/** A field as found in a packet. */
export interface Occurrence extends ByteRange {
  readonly generated: boolean;
  /** For a bit field: the bytes that hold it, as a number, and its mask. */
  readonly word: number;
  readonly mask: number;
}

export class TreeBuilder {
  readonly roots: TreeNode[] = [];
  readonly sources: ByteSourceView[] = [];
  readonly secrets: ByteRange[] = [];
  private readonly openNodes: TreeNode[] = [];

  /** `subject` is a field, or the label of a line of text. */
  add(subject: Field | string, value: FieldValue, found: Occurrence): TreeNode {
    const field = typeof subject === 'string' ? null : subject;
    const hasValue = field !== null && field.type !== 'protocol' && field.type !== 'group' && !field.opaque;
    const node: TreeNode = {
      field: field?.name ?? null,
      label: typeof subject === 'string' ? printable(subject) : subject.label,
      display: field ? displayValue(field, value) : '',
      value: hasValue ? value : null,
      bits: found.mask === 0 ? null : bitPattern(found.word, found.mask, found.length),
      generated: found.generated,
      problem: null,
      source: found.source,
      start: found.start,
      length: found.length,
      children: [],
    };
    (this.openNodes.at(-1)?.children ?? this.roots).push(node);
    return node;
  }

  open(node: TreeNode): void {
    this.openNodes.push(node);
  }

  close(): void {
    this.openNodes.pop();
  }

  caption(text: string): void {
    const node = this.openNodes.at(-1);
    if (node) node.display = printable(text);
  }

  mark(node: TreeNode, problem: TreeNode['problem']): void {
    for (const each of [...this.openNodes, node]) each.problem ??= problem;
  }
}

export type FieldHandler = (field: Field, value: FieldValue) => void;

export class Collector {
  private readonly wantedSets = new Map<FieldSet, boolean>();

  /** `wantsAllLayers` is for fields that any protocol may give, such as the mark of a malformed packet. */
  constructor(
    readonly wanted: ReadonlySet<Field>,
    readonly handle: FieldHandler,
    private readonly wantsAllLayers: boolean,
  ) {}

  wantsAnyOf(fields: FieldSet): boolean {
    let isWanted = this.wantedSets.get(fields);
    if (isWanted === undefined) {
      isWanted = this.wantsAllLayers || Object.values(fields).some((field) => this.wanted.has(field));
      this.wantedSets.set(fields, isWanted);
    }
    return isWanted;
  }
}

export interface Outputs {
  readonly builder?: TreeBuilder;
  readonly summary?: PacketSummary;
  readonly collector?: Collector;
}
