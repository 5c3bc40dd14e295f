import { epicName } from '../../labels/names';
import type { EpicExport } from '../../model/label-types';
import type { Recording } from '../../model/recording';
import type { EpicId } from '../../protocol';
import type { Draft } from './draft';
import type { Runner } from './runners';
import { accessOf, isIdentifier, nameFrom, quote } from './source-text';

const EPICS_IN = `/** What \`combineEpics\` was given. It shows them only by mapping over them. */
function epicsIn(combined) {
  const { map } = Array.prototype;
  let epics;
  Array.prototype.map = function () {
    epics ??= this;
    return [];
  };
  try {
    combined();
  } finally {
    Array.prototype.map = map;
  }
  return epics;
}`.split('\n');

/** The name of the epic's file; null if the recording does not have it. */
export function fileOf({ labels }: Recording, epic: EpicId): string | null {
  return /([^/\\?#]+)([?#].*)?$/.exec(labels.epics.get(epic)?.position?.url ?? '')?.[1] ?? null;
}

/** How a test that lies beside the epic's file imports it. Only Node wants to be told that a file is TypeScript. */
export function siblingImport(recording: Recording, epic: EpicId, runner: Runner): string | null {
  const file = fileOf(recording, epic);
  return file && `./${runner === 'node' ? file : file.replace(/\.(tsx?|jsx)$/, '')}`;
}

/** What a test takes from the app's own modules: the epic, and the classes of values. */
export class AppImports {
  /** How the test refers to the epic. */
  readonly epic: string;
  /** From each exported name to the test's, by module. */
  private readonly names = new Map<string, Map<string, string>>();
  private readonly lookUp: string[] = [];

  constructor(
    private readonly draft: Draft,
    private readonly importFrom: string,
    exportName: string | undefined,
  ) {
    const { recording, epic, module } = draft.scope;
    const title = epicName(recording, epic);
    const own = title.replace(/ #\d+$/, '');
    const { name, steps }: EpicExport = exportName
      ? { name: exportName, steps: [] }
      : (module?.exported ?? { name: own, steps: [] });
    const local = [...(steps.length > 0 ? [] : [name]), own].find(isIdentifier) ?? 'epic';
    const isNamed = isIdentifier(name) || name === 'default';
    if (!isNamed) {
      draft.gaps.push({
        text: `The epic ${quote(title)} has no name of its own. Export it, and mend its import.`,
      });
    } else if (!exportName && module?.exported === null) {
      const file = fileOf(recording, epic);
      draft.gaps.push({
        text: `${own} is not exported from ${file}. Export it, or give the exportName that leads to it.`,
      });
    }

    this.epic = draft.declare(draft.hasName(local) ? `${local}Epic` : local);
    const holder = steps.length > 0 ? draft.declare(isIdentifier(name) ? name : 'epics') : this.epic;
    this.add(importFrom, isNamed ? name : local, holder);
    if (steps.length > 0) this.lookUp.push(`const ${this.epic} = ${steps.reduce(this.stepInto, holder)};`);
  }

  /** The test's name for a class of the app's, if the epic's file imports or exports it. */
  classNamed(name: string): string | null {
    const [, from, exportName] = this.draft.scope.module?.classes.find(([known]) => known === name) ?? [];
    if (from === undefined || !exportName || !(isIdentifier(exportName) || exportName === 'default'))
      return null;
    const folder = this.importFrom.replace(/\/[^/]*$/, '');
    const module =
      from.startsWith('.') && folder !== '.'
        ? `${folder}/${from.replace(/^\.\//, '')}`
        : from || this.importFrom;
    const local = isIdentifier(name) ? name : nameFrom(name, 'Class');
    return this.names.get(module)?.get(exportName) ?? this.add(module, exportName, this.draft.declare(local));
  }

  /** With `isLate`, statements for the test's body. */
  lines(isLate: boolean): [imports: string[], lookUp: string[]] {
    const imports = [...this.names].map(([module, names]) => {
      const parts = [...names].map(([name, local]) =>
        name === local ? name : `${name}${isLate ? ':' : ' as'} ${local}`,
      );
      return isLate
        ? `const { ${parts.join(', ')} } = await import(${quote(module)});`
        : `import { ${parts.join(', ')} } from ${quote(module)};`;
    });
    return [imports, this.lookUp];
  }

  private add(module: string, name: string, local: string): string {
    this.names.set(module, (this.names.get(module) ?? new Map<string, string>()).set(name, local));
    return local;
  }

  private readonly stepInto = (code: string, [holder, key]: EpicExport['steps'][number]): string => {
    if (holder === 'object') return code + accessOf(`${key}`);
    if (holder === 'combined') this.draft.addHelper(EPICS_IN);
    const epics = holder === 'combined' ? `epicsIn(${code})` : code;
    return typeof key === 'number'
      ? `${epics}[${key}]`
      : `${epics}.find(({ name }) => name === ${quote(key)})`;
  };
}
