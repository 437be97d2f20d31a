// The evaluation files of a skill, read: tasks with assertions, and prompts that should or should not fire it.
import { isMap } from '../../support/objects';
import { nameOf } from '../../support/paths';
import type { RuleId } from '../catalogue';
import { type JsonFile, readJson, type Steps } from '../json';
import { readSmallText, type TextFile } from '../read';
import { notUnicode } from '../rules/file';
import { type Note, shown } from '../source';
import { assertionsOf, ENTRY, type Entry, EXPECTS, expectedOf, hasOwnField, inOurWords, keyIn } from './entries';
import { suiteFiles } from './files';
import { type Input, inputOf } from './inputs';

export interface Task {
  id: string | number;
  prompt: string;
  expected: string;
  assertions: string[];
  inputs: Input[];
}

export interface Trigger {
  query: string;
  shouldTrigger: boolean;
}

/** `blocks` is set when the fault loses an entry, or its files. */
type Fault = Note & { path: string; blocks: boolean };

export interface Suite {
  files: string[];
  tasks: Task[];
  triggers: Trigger[];
  faults: Fault[];
}

const SHAPE = 'Write { "skill_name", "evals": [{ "id", "prompt", "assertions" }] } or [{ "query", "should_trigger" }].';

/** `names` are those that the skill in `folder` goes by. */
export function readSuite(folder: string, names: readonly string[], files = suiteFiles(folder)): Suite {
  const suite: Suite = { files, tasks: [], triggers: [], faults: [] };
  for (const path of files) new FileReader(suite, path, folder).read(names);
  return suite;
}

class FileReader {
  private readonly file: TextFile | undefined;
  private readonly json: JsonFile;
  private readonly ids = new Set<string>();

  constructor(
    private readonly suite: Suite,
    private readonly path: string,
    private readonly folder: string,
  ) {
    this.file = readSmallText(path);
    this.json = readJson(this.file?.text ?? '');
  }

  read(names: readonly string[]): void {
    const { value, fault } = this.json;
    if (this.file && !this.file.isUnicode) {
      this.suite.faults.push({ ...notUnicode(this.file.text), path: this.path, blocks: true });
    } else if (fault) {
      const note = { rule: 'eval-format', line: fault.line, message: `not valid JSON: ${fault.reason}` } as const;
      this.suite.faults.push({ ...note, fix: fault.fix, path: this.path, blocks: value === undefined });
    }
    if (value === undefined) return;
    const name = isMap(value) ? value.skill_name : undefined;
    if (name !== undefined && !names.includes(String(name).replace(/^[\w.-]+:/, '')) && !names.includes(String(name))) {
      const message = `skill_name is ${shown(name)}, but the skill is ${shown(names[0])}`;
      this.fault('eval-skill-name', ['skill_name'], message, `Write "skill_name": "${names[0]}".`);
    }
    if (isMap(value) && keyIn(value, 'prompt')) return this.readEntry(value, [], 0);
    const lists = listsIn(value);
    if (lists.length === 0) this.fault('eval-format', ['evals'], 'there is no list of evals or queries', SHAPE);
    for (const { steps, entries } of lists) {
      for (const [index, entry] of entries.entries()) this.readEntry(entry, [...steps, index], index);
    }
  }

  private readEntry(typed: unknown, steps: Steps, index: number): void {
    if (!isMap(typed))
      return this.fault('eval-format', steps, `an entry must be an object, not ${shown(typed)}`, SHAPE);
    const isTriggerList = nameOf(this.path) !== 'evals.json' && keyIn(typed, 'prompt') !== 'prompt';
    const parsed = ENTRY.safeParse(inOurWords(typed));
    const wrong = new Set(parsed.error?.issues.map(({ path }) => path[0] as keyof Entry));
    const isGraded = ['assertions', 'expected_output'].some((key) => keyIn(typed, key));
    if (isTriggerList && !isGraded && !('should_trigger' in typed)) wrong.add('should_trigger');
    for (const key of wrong) {
      const typedKey = keyIn(typed, key);
      const name = typedKey ?? (key === 'prompt' && 'should_trigger' in typed ? 'query' : key);
      const message = typedKey ? `${name} must be ${EXPECTS[key]}` : `${name} is missing`;
      this.fault('eval-format', [...steps, name], message, `Give "${name}" as ${EXPECTS[key]}.`);
    }
    if (!parsed.success || wrong.size > 0) return;
    const entry = parsed.data;
    if (entry.should_trigger !== undefined) this.addTrigger(entry.prompt, entry.should_trigger, steps);
    if (entry.should_trigger === undefined || (entry.should_trigger && isGraded)) this.addTask(entry, steps, index);
  }

  /** Sets for training and for validation repeat the whole list, which is no fault. */
  private addTrigger(query: string, shouldTrigger: boolean, steps: Steps): void {
    const earlier = this.suite.triggers.find((trigger) => trigger.query === query);
    if (!earlier) this.suite.triggers.push({ query, shouldTrigger });
    else if (earlier.shouldTrigger !== shouldTrigger) {
      this.fault('eval-duplicate', steps, `${shown(query)} both should and should not trigger`, 'Remove one entry.');
    }
  }

  private addTask(entry: Entry, steps: Steps, index: number): void {
    const id = entry.id ?? index + 1;
    if (entry.id === id && this.ids.has(String(id))) {
      this.fault('eval-duplicate', [...steps, 'id'], `the id ${shown(id)} is given twice`, 'Give each eval its own.');
    }
    this.ids.add(String(entry.id));
    const inputs = (entry.files ?? []).flatMap((file, at) => {
      const { path, content } = typeof file === 'string' ? { path: file, content: undefined } : file;
      const input = inputOf(path, content, this.folder, this.path);
      if (typeof input !== 'string') return input;
      const fix = "Give a path from the skill's folder, such as evals/files/input.csv.";
      this.fault('eval-input', [...steps, 'files', at], `the input ${shown(path)} ${input}`, fix);
      return [];
    });
    const [expected, assertions] = [expectedOf(entry), assertionsOf(entry)];
    if (expected || assertions.length > 0)
      this.suite.tasks.push({ id, prompt: entry.prompt, expected, assertions, inputs });
    else
      this.fault('eval-gap', steps, `eval ${id} has nothing to be graded by`, 'Add assertions or an expected_output.');
  }

  private fault(rule: RuleId, steps: Steps, message: string, fix: string): void {
    const blocks = rule === 'eval-format' || rule === 'eval-input';
    const unsure = (rule === 'eval-format' || rule === 'eval-gap') && isForOtherRunner(this.json.value);
    this.suite.faults.push({ rule, path: this.path, line: this.json.lineOf(steps), message, fix, blocks, unsure });
  }
}

/** The whole file, its `evals`, and any other list in it whose entries are prompts. */
function listsIn(value: unknown): { steps: Steps; entries: unknown[] }[] {
  if (Array.isArray(value)) return [{ steps: [], entries: value }];
  return Object.entries(isMap(value) ? value : {}).flatMap(([key, entries]) => {
    const holdsPrompts = Array.isArray(entries) && entries.some((entry) => isMap(entry) && keyIn(entry, 'prompt'));
    return Array.isArray(entries) && (key === 'evals' || holdsPrompts) ? { steps: [key], entries } : [];
  });
}

/** Each entry has a field that mault eval does not read and that is no mere label, so the file is for another tool. */
function isForOtherRunner(value: unknown): boolean {
  const entries = listsIn(value).flatMap((list) => list.entries);
  return entries.length > 1 && entries.every((entry) => isMap(entry) && hasOwnField(entry));
}
