import { paragraphs } from './layout';
import type { Use } from './literals';
import type { RunnerSyntax } from './runners';
import type { Gap } from './scenario';
import type { Scope } from './scope';

/** Every name that the forms of test declare or import, apart from those that `declare` hands out. */
const OWN_NAMES =
  `ANY ActionsObservable Date Error Map Object Observable Promise RegExp Set StateObservable Subject Symbol
  TestScheduler action action$ actions actual advance afterEach asapScheduler assert asyncScheduler calls cold defer
  dependencies end expect expectObservable expectSubscriptions expected hot inTurn initialState jest like map NEVER
  observeOn of output$ outputs play queueScheduler rejectAfter replies resolveAfter responses scheduler startWith
  state$ states states$ stub subscription subscriptions t test throwError useFakeTimers vi`.split(/\s+/);

const OPERATORS = new Set(['map', 'observeOn', 'startWith']);

const LIKE = [
  '/** The parts of `actual` that can be compared: not what ANY stands for, classes, or more of an error than its message. */',
  'function like(expected, actual) {',
  '  if (expected === ANY) return ANY;',
  '  if (expected instanceof Error) return actual?.message === expected.message ? expected : actual;',
  '  if (Array.isArray(actual)) return actual.map((item, index) => like(expected?.[index], item));',
  "  if (expected?.constructor !== Object || typeof actual !== 'object' || !actual) return actual;",
  '  return Object.fromEntries(Object.entries(actual).map(([key, value]) => [key, like(expected[key], value)]));',
  '}',
];

/** Recordings made under fake timers may start at 0, where any small number would pass for the time. */
const EARLIEST_REAL_TIME = Date.UTC(2000, 0);

/** A test file in the making: what its body has turned out to need, and to lack. */
export class Draft {
  readonly gaps: Gap[] = [];
  comparesLoosely = false;
  /** How the test refers to the epic. */
  readonly epic: string;
  private readonly names = new Set(OWN_NAMES);
  private readonly imports = new Map<string, Set<string>>();
  private readonly helpers = new Set<string[]>();
  private readonly givenNumbers = new Set<number>();

  constructor(
    readonly scope: Scope,
    readonly runner: RunnerSyntax,
    epicName: string,
  ) {
    this.epic = this.declare(this.names.has(epicName) ? `${epicName}Epic` : epicName);
  }

  /** A name that nothing else in the file has. */
  declare(stem: string, suffix = ''): string {
    let name = stem + suffix;
    for (let count = 2; this.names.has(name); count++) name = `${stem}_${count}${suffix}`;
    this.names.add(name);
    return name;
  }

  import(name: string, module: string): string {
    this.imports.set(module, (this.imports.get(module) ?? new Set<string>()).add(name));
    return name;
  }

  rxjs(name: string): string {
    return this.import(
      name,
      OPERATORS.has(name) && this.scope.recording.info.rxjs < 7 ? 'rxjs/operators' : 'rxjs',
    );
  }

  addHelper(lines: string[]): void {
    this.helpers.add(lines);
  }

  anything(): string {
    this.comparesLoosely = true;
    return 'ANY';
  }

  /** Whether an expected number is the time of day, read by the epic. What the test gives must be written first. */
  isClockReading(value: number, use: Use): boolean {
    if (use !== 'expected') this.givenNumbers.add(value);
    const { recording, source = '' } = this.scope;
    const { info, events } = recording;
    const mayReadClock =
      info.startedAt > EARLIEST_REAL_TIME || /Date\.now\(|new Date\(\)|timestamp\(/.test(source);
    const sinceStart = value - info.startedAt;
    return (
      mayReadClock &&
      !this.givenNumbers.has(value) &&
      sinceStart >= 0 &&
      sinceStart <= events.time(events.next - 1) + 1000
    );
  }

  /** Call once every expected value is written. */
  assertEqual(actual: string, expected: string): string {
    if (!this.comparesLoosely) return this.runner.assertEqual(actual, expected);
    return this.runner.assertEqual(`like(${expected}, ${actual})`, expected);
  }

  assertLines(actual: string, expected: string): string[] {
    if (!this.comparesLoosely) return [`${this.assertEqual(actual, expected)};`];
    const name = this.declare(`expected${actual[0]!.toUpperCase()}${actual.slice(1)}`);
    return [`const ${name} = ${expected};`, `${this.assertEqual(actual, name)};`];
  }

  importLines(): string[] {
    return [...this.imports]
      .toSorted(([a], [b]) => (a < b ? -1 : 1))
      .map(([module, names]) => `import { ${[...names].toSorted().join(', ')} } from '${module}';`);
  }

  helperLines(): string[] {
    return paragraphs(...this.helpers, ...(this.comparesLoosely ? [LIKE] : []));
  }
}
