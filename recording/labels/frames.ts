import type { SourcePosition } from '../model/label-types';

export interface Frame extends SourcePosition {
  /** As the engine prints it: `Object.search`, `replyTo/<`, or nothing. */
  functionName: string;
}

// Stack parsers on npm drop the parentheses in a path, which Next's route groups and Windows both have.
const V8 = /^at (?:async )?(?:(.*?) \()?(.+):(\d+):(\d+)\)?$/;
// A function's name may hold a scoped package's `@`, and so may the address.
const FIREFOX = /^(.*?)@((?=[\w-]+:|[^@]*$).+):(\d+):(\d+)$/;
const UNNAMED_EVAL = /^eval at |<anonymous>$| > (eval|Function)$/;
const MAX_FRAME_LENGTH = 4096;

/** Innermost first. Null stands for a frame with no script: native code, or `eval`. */
export function parseFrames(stack: string): (Frame | null)[] {
  return stack.split('\n').map((text) => {
    const line = text.trim();
    const match = line.length <= MAX_FRAME_LENGTH && (V8.exec(line) ?? FIREFOX.exec(line));
    if (!match || UNNAMED_EVAL.test(match[2]!)) return null;
    return { functionName: match[1] ?? '', url: match[2]!, line: Number(match[3]), column: Number(match[4]) };
  });
}

/** The name that its author would know. `made`: Firefox says that it is an anonymous function in that one. */
export function frameName({ functionName }: Frame): { name: string; made: boolean } {
  const made = functionName.endsWith('<');
  const path = functionName.replace(/ \[as .*/, '').split(/[./*< ]/);
  const name = path.findLast((part) => part !== '') ?? '';
  return { name: /^(eval|anonymous>?|default|__\w+__)$/.test(name) ? '' : name, made };
}
