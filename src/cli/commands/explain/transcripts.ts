import { once } from 'node:events';
import { accessSync, constants, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';

import { supposedAssignment } from '../../../guard/explain';
import { Replay, type Verdict } from '../../../guard/replay/replay';
import { opaquePrograms, Totals } from '../../../guard/replay/totals';
import { TRANSCRIPT_FOLDER } from '../../../hosts/transcripts';
import { messageOf, Problem } from '../../../support/problem';
import { maskSecrets } from '../../../support/secrets';
import { harmless, paint } from '../../../support/terminal';
import { plural, shorten } from '../../../support/text';
import { note, print } from '../../output';

const MOST_PROGRAMS = 10;
const LONGEST_CALL = { text: 140, json: 2000 };
/** Where no line can be redrawn, one is printed for each so many calls. */
const PROGRESS_STEP = 10_000;

export async function explainTranscripts(
  paths: readonly string[],
  supposed: { role?: string; zone?: string[] },
  json = false,
): Promise<void> {
  const files = [...new Set(paths.flatMap(filesAt))];
  const found = supposedAssignment({
    caller: { cwd: process.cwd(), projectDir: process.cwd() },
    env: process.env,
    ...supposed,
  });
  // With no zone at all, every write would be refused and hide the rest.
  const zone = found.task?.zone ?? (found.role.zone ? ['**'] : undefined);
  const assignment = zone ? { ...found, task: { ...found.task, role: found.role.name, zone } } : found;
  const replay = new Replay(assignment, found.task?.id === undefined);
  const totals = new Totals();
  const who = { role: assignment.role.name, zone: zone ?? null };
  if (json) await write(`${JSON.stringify(who).slice(0, -1)},"verdicts":[`);
  for await (const verdicts of replay.verdicts(files)) {
    const rows = json
      ? verdicts.map((verdict, at) => `${totals.calls + at > 0 ? ',' : ''}\n${JSON.stringify(asJson(verdict))}`)
      : [];
    for (const verdict of verdicts) totals.add(verdict);
    await write(rows.join(''));
    showProgress(totals, files.length);
  }
  if (process.stderr.isTTY) process.stderr.write('\r\x1b[K');
  if (json) return print(`\n],"summary":${JSON.stringify(summaryOf(totals, replay), null, 2)}}`);
  print(harmless(`Role: ${who.role}${zone ? `, zone ${zone.join(', ')}` : ''}`));
  print(asText(totals, replay));
}

function filesAt(path: string): string[] {
  const under = (folder: string): string[] =>
    readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
      if (entry.isDirectory()) return under(join(folder, entry.name));
      return /\.jsonl$/i.test(entry.name) ? join(folder, entry.name) : [];
    });
  const cure = `Give the .jsonl files of conversations, or a folder of them such as ${TRANSCRIPT_FOLDER}.`;
  let files: string[];
  try {
    files = statSync(path).isDirectory() ? under(path).sort() : [path];
    for (const file of files) accessSync(file, constants.R_OK);
  } catch (error) {
    throw new Problem(`${path} cannot be read: ${messageOf(error)}`, cure);
  }
  if (files.length === 0) throw new Problem(`${path} holds no conversation`, cure);
  return files;
}

async function write(text: string): Promise<void> {
  if (text !== '' && !process.stdout.write(text)) await once(process.stdout, 'drain');
}

function showProgress({ calls, refused, files }: Totals, all: number): void {
  const line = `${plural(calls, 'call')} judged, ${refused} refused; file ${files.size} of ${all}`;
  if (process.stderr.isTTY) process.stderr.write(`\r\x1b[K${line}`);
  else if (calls > 0 && calls % PROGRESS_STEP === 0) note(line);
}

/** Masked before it is cut, since half a secret is not recognised. */
function masked(text: string, length: number): string {
  return shorten(maskSecrets(text.slice(0, length + 8000)), length);
}

function asJson({ file, line, tool, call, effects, refusal }: Verdict): object {
  const told = (text: string | undefined) => (text === undefined ? null : masked(text, LONGEST_CALL.json));
  return {
    ...{ file, line, tool, call: told(call) },
    verdict: refusal ? 'deny' : 'allow',
    ...{ rule: refusal?.rule ?? null, fact: told(refusal?.fact), instead: told(refusal?.instead) },
    opaque: opaquePrograms(effects).map(told),
  };
}

function summaryOf(totals: Totals, { unreadableLines, repeats }: Replay): object {
  return {
    ...{ conversations: totals.files.size, calls: totals.calls, refused: totals.refused, unreadableLines, repeats },
    rules: totals.rules.map(({ rule, calls, files }) => ({ rule, calls, conversations: files.size })),
    opaque: totals.programs.map(({ program, calls }) => ({ program: maskSecrets(program), calls })),
  };
}

function asText(totals: Totals, { unreadableLines, repeats }: Replay): string {
  const oneLine = (text: string, length: number) => harmless(masked(text, length).replace(/\s+/g, ' '));
  const rules = totals.rules.flatMap(({ rule, calls, files, examples }) => [
    '',
    `${paint('red', `[${rule}]`)} ${plural(calls, 'call')} in ${plural(files.size, 'conversation')}`,
    ...examples.flatMap(({ file, line, tool, call = '', refusal }) => [
      `  ${oneLine(`${tool}: ${call}`, LONGEST_CALL.text)}`,
      `    ${oneLine(refusal?.fact ?? '', LONGEST_CALL.text * 2)}`,
      `    ${harmless(file)}:${line}`,
    ]),
  ]);
  const programs = totals.programs
    .slice(0, MOST_PROGRAMS)
    .map(({ program, calls }) => `${String(calls).padStart(8)}  ${oneLine(program, 80)}`);
  return [
    ...rules,
    ...(programs.length > 0 ? ['', 'Most often opaque, so checked only afterwards:', ...programs] : []),
    '',
    `${totals.refused} of ${plural(totals.calls, 'call')} would be refused, in ${totals.refusedFiles.size} of ${plural(totals.files.size, 'conversation')}.`,
    ...(repeats > 0 ? [`Left out: ${plural(repeats, 'call')} that another file holds too.`] : []),
    ...(unreadableLines > 0 ? [`${plural(unreadableLines, 'line')} could not be read.`] : []),
  ].join('\n');
}
