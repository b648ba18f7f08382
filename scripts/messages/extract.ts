// Finds the messages in the source: the literal that each call of `t` or `rich` starts with.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import ts from 'typescript';
import { packageRoot } from '@/db/engine/package-root';
import { placeholdersOf } from '@/lib/core/language/placeholders';
import { keyOf } from '@/lib/core/language/translator';

const FOLDERS = ['app', 'components', 'lib', 'server', 'cli'];

export interface Message {
  text: string;
  context?: string;
  files: string[];
}

export interface Extracted {
  /** By their keys, in the order of the files. */
  messages: Map<string, Message>;
  /** Calls that cannot be translated, or would fail, each with its place. */
  faults: string[];
}

function sourceFiles(): [file: string, code: string][] {
  return FOLDERS.flatMap((folder) =>
    readdirSync(join(packageRoot(), folder), { recursive: true, encoding: 'utf8' })
      .filter((file) => /(?<!\.test)\.tsx?$/.test(file))
      .map((file) => `${folder}/${file.replaceAll('\\', '/')}`)
      .sort(),
  ).map((file) => [file, readFileSync(join(packageRoot(), file), 'utf8')]);
}

export function extractMessages(files = sourceFiles()): Extracted {
  const { messages, faults }: Extracted = { messages: new Map(), faults: [] };
  for (const [file, code] of files) {
    if (!/\b(t|rich)\(/.test(code)) continue;
    const source = ts.createSourceFile(file, code, ts.ScriptTarget.Latest, true);
    for (const call of callsIn(source)) {
      try {
        const { text, context } = messageOf(call);
        const message = messages.get(keyOf(text, context)) ?? { text, context, files: [] };
        if (!message.files.includes(file)) message.files.push(file);
        messages.set(keyOf(text, context), message);
      } catch (error) {
        const { line } = source.getLineAndCharacterOfPosition(call.getStart());
        faults.push(`${file}:${line + 1}: ${(error as Error).message}`);
      }
    }
  }
  return { messages, faults };
}

function callsIn(node: ts.Node, calls: ts.CallExpression[] = []): ts.CallExpression[] {
  if (ts.isCallExpression(node) && ts.isIdentifier(node.expression) && /^(t|rich)$/.test(node.expression.text)) {
    calls.push(node);
  }
  ts.forEachChild(node, (child) => void callsIn(child, calls));
  return calls;
}

function messageOf(call: ts.CallExpression): Omit<Message, 'files'> {
  const [literal, values] = call.arguments;
  if (!literal || !ts.isStringLiteralLike(literal)) throw new Error('the message is not a literal');
  if (!ts.findAncestor(call, ts.isFunctionLike)) throw new Error('outside of a function, it would stay in English');
  const given = propertiesOf(values);
  const context = given.get('$context');
  if (context && !ts.isStringLiteralLike(context)) throw new Error('$context is not a literal');
  given.delete('$context');

  const placeholders = placeholdersOf(literal.text);
  if (call.expression.getText() === 't' && placeholders.some((name) => name.startsWith('<'))) {
    throw new Error('a message with a tag needs `rich`');
  }
  const [wanted, found] = [placeholders.map((name) => name.slice(1, -1)), [...given.keys()]].map(
    (names) => names.sort().join(', ') || 'none',
  );
  if (wanted !== found) throw new Error(`the values are ${found}, and the message takes ${wanted}`);
  return { text: literal.text, context: context?.text };
}

function propertiesOf(values: ts.Expression | undefined): Map<string, ts.Expression> {
  if (!values) return new Map();
  if (!ts.isObjectLiteralExpression(values)) throw new Error('the values are not written out at the call');
  return new Map(
    values.properties.map((property) => {
      if (ts.isShorthandPropertyAssignment(property)) return [property.name.text, property.name];
      if (ts.isPropertyAssignment(property)) return [property.name.getText(), property.initializer];
      throw new Error('the values are not written out at the call');
    }),
  );
}
