import { join } from 'node:path';
import { findNodeAtLocation, getNodeValue, type Node, type ParseError, parseTree } from 'jsonc-parser/lib/esm/main.js';
import { type Installed, type Removed, removeFile, rewrite } from '../../support/file-change';
import { readBytes } from '../../support/files';
import { appendItem, indentUnit, removeItem } from '../../support/syntax/jsonc-edit';
import { decodeVerbatim, encodingOf, lineAt } from '../../support/text';
import { COMMANDS, type Invocation } from './invocation';

export const TASKS = '.vscode/tasks.json';

const LABEL = 'mault check';
const DETAIL = 'Added by mault init --ci. Fills the Problems panel.';
const NO_TASKS = '{\n  "version": "2.0.0",\n  "tasks": [\n  ]\n}\n';

function taskFor(command: string) {
  return {
    label: LABEL,
    detail: DETAIL,
    type: 'shell',
    command: `${command} check`,
    options: { env: { NO_COLOR: '1' } },
    problemMatcher: {
      owner: 'mault',
      source: 'mault',
      fileLocation: ['relative', '${workspaceFolder}'],
      pattern: {
        regexp: '^(\\S.*?):(\\d+):(\\d+): (error|warning) \\[(.+?)\\] (.*)$',
        file: 1,
        line: 2,
        column: 3,
        severity: 4,
        code: 5,
        message: 6,
      },
    },
  };
}

export function installTask(root: string, { command }: Invocation): Installed {
  const path = TASKS;
  const file = openTasks(root);
  const text = withTaskList(file?.text ?? '');
  const { list, ours, fault } = parseTasks(text);
  if (!list) return { path, outcome: 'kept', note: `${fault}; put that right and run mault init --ci again` };
  if (ours && isTask(ours, command)) return { path, outcome: 'kept' };
  if (ours && !['mault', ...Object.values(COMMANDS)].some((earlier) => isTask(ours, earlier))) {
    return { path, outcome: 'kept', note: `its "${LABEL}" task holds your own changes` };
  }
  const edited = ours
    ? text.slice(0, ours.offset) + text.slice(ours.offset).replace(/("command"\s*:\s*)"[^"]*"/, `$1"${command} check"`)
    : appendItem(text, list, JSON.stringify(taskFor(command), null, indentUnit(text)));
  rewrite(join(root, path), file ? file.encode(edited) : edited);
  const note = command === 'mault' ? 'the task needs mault on the PATH of your terminal' : undefined;
  return { path, outcome: file ? 'updated' : 'written', note };
}

export function removeTask(root: string): Removed | undefined {
  const path = TASKS;
  const file = openTasks(root);
  if (!file?.text.includes(DETAIL)) return undefined;
  const { ours, fault } = parseTasks(file.text);
  if (!ours) return { path, outcome: 'kept', note: `${fault ?? 'the task was renamed'}; remove the task by hand` };
  const rest = removeItem(file.text, ours);
  if (rest.replaceAll('\r', '') === NO_TASKS) {
    removeFile(root, path);
    return { path, outcome: 'removed' };
  }
  rewrite(join(root, path), file.encode(rest));
  return { path, outcome: 'updated' };
}

function isTask(node: Node, command: string): boolean {
  return JSON.stringify(getNodeValue(node)) === JSON.stringify(taskFor(command));
}

/** The text without its byte-order mark, and the way back to the same bytes. */
function openTasks(root: string): { text: string; encode(text: string): Buffer } | undefined {
  const bytes = readBytes(join(root, TASKS));
  if (!bytes) return undefined;
  const encoding = encodingOf(bytes);
  const isWide = encoding.startsWith('utf16');
  // JSON's own syntax is ASCII, so Latin-1 carries UTF-8 and any code page through unchanged.
  const whole = isWide ? decodeVerbatim(bytes) : bytes.toString('latin1');
  const mark = /^(\uFEFF|\xEF\xBB\xBF)*/.exec(whole)?.[0] ?? '';
  const encode = (text: string) => {
    const encoded = Buffer.from(mark + text, isWide ? 'utf16le' : 'latin1');
    return encoding === 'utf16be' ? encoded.swap16() : encoded;
  };
  return { text: whole.slice(mark.length), encode };
}

function withTaskList(text: string): string {
  const { tree, fault } = parseTasks(text);
  if (!tree && !fault) return text.trim() === '' ? NO_TASKS : `${text}\n${NO_TASKS}`;
  if (tree?.type !== 'object' || findNodeAtLocation(tree, ['tasks'])) return text;
  const version = findNodeAtLocation(tree, ['version']) ? '' : '"version": "2.0.0",\n';
  return appendItem(text, tree, `${version}"tasks": [\n]`);
}

function parseTasks(text: string): { tree?: Node; list?: Node; ours?: Node; fault?: string } {
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
  if (errors[0]) return { fault: `line ${lineAt(text, errors[0].offset)} is not valid JSON` };
  if (!tree) return {};
  const list = findNodeAtLocation(tree, ['tasks']);
  if (list?.type !== 'array') return { tree, fault: '"tasks" is not a list' };
  return { tree, list, ours: list.children?.find((task) => findNodeAtLocation(task, ['label'])?.value === LABEL) };
}
