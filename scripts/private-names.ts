// An app's minifier may not shorten property names, and they are a large part of what the entry weighs.
import { parse } from '@babel/parser';
import { traverseFast, type Node } from '@babel/types';
import { readFileSync } from 'node:fs';

/**
 * The names that only ever stand for a private or protected member in these files, as a pattern for esbuild's
 * `mangleProps`. A name that is also used on any other object, such as RxJS's or one for the wire, is left out.
 */
export function privateNamesIn(files: string[]): RegExp {
  const hidden = new Set<string>();
  const shared = new Set<string>();
  const ofThis = new Set<Node>();
  const add = (names: Set<string>, key: Node): void => {
    if (key.type === 'Identifier') names.add(key.name);
  };

  for (const file of files) {
    const tree = parse(readFileSync(file, 'utf8'), { sourceType: 'module', plugins: ['typescript'] });
    traverseFast(tree, (node) => {
      if (node.type === 'ClassProperty' || node.type === 'ClassMethod') {
        add(node.accessibility ? hidden : shared, node.key);
      } else if (node.type === 'TSParameterProperty') {
        add(node.accessibility ? hidden : shared, node.parameter);
      } else if (node.type === 'MemberExpression' || node.type === 'OptionalMemberExpression') {
        if (!node.computed && node.object.type !== 'ThisExpression') add(shared, node.property);
      } else if (node.type === 'VariableDeclarator') {
        if (node.init?.type === 'ThisExpression' && node.id.type === 'ObjectPattern')
          for (const property of node.id.properties) ofThis.add(property);
      } else if (node.type === 'ObjectProperty' || node.type === 'ObjectMethod') {
        if (!ofThis.has(node)) add(shared, node.key);
      } else if (node.type === 'TSPropertySignature' || node.type === 'TSMethodSignature') {
        add(shared, node.key);
      }
    });
  }
  return new RegExp(`^(${[...hidden].filter((name) => !shared.has(name)).join('|')})$`);
}
