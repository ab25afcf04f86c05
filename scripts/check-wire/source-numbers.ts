// Numbers as the product's source declares them. Many are not exported, and a `const enum` has no object to import.
import { readdirSync, readFileSync } from 'node:fs';
import ts from 'typescript';

const DISSECTORS = new URL('../../dissectors/', import.meta.url);
/** The dissectors take their frame numbers from it. */
const FRAME_CLOCK = '../capture/frame-clock.ts';

type Declared = readonly [name: string, value: number];

function literalOf(node: ts.Expression | undefined): number {
  return node && ts.isNumericLiteral(node) ? Number(node.text) : NaN;
}

function membersOf({ name, members }: ts.EnumDeclaration): Declared[] {
  let value = -1;
  return members.map((member) => {
    value = member.initializer ? literalOf(member.initializer) : value + 1;
    return [`${name.text}.${member.name.getText()}`, value];
  });
}

function constantsOf({ name, initializer }: ts.VariableDeclaration): Declared[] {
  if (!initializer) return [];
  if (!ts.isArrayLiteralExpression(initializer)) return [[name.getText(), literalOf(initializer)]];
  return initializer.elements.map((element, index) => [`${name.getText()}.${index}`, literalOf(element)]);
}

function declaredIn(file: string): Declared[] {
  const text = readFileSync(new URL(file, DISSECTORS), 'utf8');
  return ts.createSourceFile(file, text, ts.ScriptTarget.Latest, true).statements.flatMap((statement) => {
    if (ts.isEnumDeclaration(statement)) return membersOf(statement);
    return ts.isVariableStatement(statement) ? statement.declarationList.declarations.flatMap(constantsOf) : [];
  });
}

/** Named `Enum.Member`, `CONSTANT` or `LIST.index`. A name comes once for each file that declares it. */
export function sourceNumbers(): Declared[] {
  return readdirSync(DISSECTORS, { recursive: true, encoding: 'utf8' })
    .filter((file) => file.endsWith('.ts') && !/\.test\.ts$|testing|kernel/.test(file))
    .concat(FRAME_CLOCK)
    .flatMap(declaredIn);
}
