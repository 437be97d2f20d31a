// Claude Code's conversation files: one JSON record a line, with tool calls in the assistant's messages.
import { createReadStream } from 'node:fs';
import { TextDecoder } from 'node:util';
import { tryJson } from '../../state/stored';
import { isMap } from '../../support/objects';
import { encodingOf } from '../../support/text';
import { fieldsAt, listAt, textAt } from '../payload';

export interface PastCall {
  line: number;
  tool: string;
  input: unknown;
  /** The folder that the conversation was opened in, and the one that the call was made in. */
  project?: string;
  cwd?: string;
  branch?: string;
  /** The same in every copy: a resumed conversation repeats the records of the earlier one. */
  key?: string;
}

/** A line longer than this holds no call that the hook would judge, and is not kept. */
const LONGEST_LINE = 64 * 1024 * 1024;

/** The calls of a file in order, and `undefined` for each line that cannot be read. */
export async function* pastCalls(file: string): AsyncGenerator<PastCall | undefined> {
  let line = 0;
  let project: string | undefined;
  let cwd: string | undefined;
  for await (const text of linesOf(file)) {
    line++;
    if (text.trim() === '') continue;
    const record = tryJson(text);
    if (!isMap(record)) {
      yield undefined;
      continue;
    }
    cwd = textAt(record, 'cwd') ?? cwd;
    project ??= cwd && projectOf(file, cwd);
    for (const block of listAt(fieldsAt(record, 'message'), 'content')) {
      if (!isMap(block) || block.type !== 'tool_use') continue;
      const [tool, uuid] = [textAt(block, 'name'), textAt(record, 'uuid')];
      const key = uuid && `${uuid} ${textAt(block, 'id')} ${textAt(record, 'timestamp')}`;
      yield tool
        ? { line, tool, input: block.input, project, cwd, branch: textAt(record, 'gitBranch'), key }
        : undefined;
    }
  }
}

/** A subagent's file may begin in a subfolder, but it lies in a folder that is named after the project. */
function projectOf(file: string, firstCwd: string): string {
  const folders = file.split(/[\\/]/);
  for (let folder = firstCwd; /[\\/]/.test(folder); folder = folder.replace(/[\\/][^\\/]*$/, '')) {
    if (folders.includes(folder.replace(/[^a-z\d]/gi, '-'))) return folder;
  }
  return firstCwd;
}

async function* linesOf(file: string): AsyncGenerator<string> {
  let decoder: TextDecoder | undefined;
  let rest = '';
  for await (const chunk of createReadStream(file, { highWaterMark: 1 << 20 }) as AsyncIterable<Buffer>) {
    decoder ??= new TextDecoder(encodingOf(chunk).replace('-bom', '').replace('utf', 'utf-'));
    const [first = '', ...more] = decoder.decode(chunk, { stream: true }).split('\n');
    if (rest.length < LONGEST_LINE) rest += first;
    for (const next of more) {
      yield rest;
      rest = next;
    }
  }
  yield rest;
}
