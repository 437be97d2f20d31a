// MCP tools declare nothing that a hook can see, so their names and arguments have to tell what they do.
import type { Effect } from '../../effect';
import type { World } from '../../world';
import { commandEffects } from '../command';
import { fileEffects } from '../file';
import { inBash, UNJUDGED } from '../powershell';
import { codeCommandOf } from './code';
import { commandOf } from './command';
import { filesOf } from './files';
import { githubEffect } from './github';
import { type ExternalCall, onlyReads, stringsAt, wordsOf } from './words';

const POWERSHELL = /\b(pwsh|power ?shell)\b/;
const LINE_KEY = /^(command( line)?|cmd|script|code)$/;

export function externalEffects(call: ExternalCall, world: World): Effect[] {
  const name = wordsOf(call.name);
  const onGithub = githubEffect(call, onlyReads(name));
  if (onGithub) return onGithub;
  const [line] = POWERSHELL.test(`${wordsOf(call.server)} ${name}`) ? stringsAt(call.input, LINE_KEY) : [];
  if (line !== undefined && inBash(line, true) === undefined) return [UNJUDGED];
  const code = codeCommandOf(call, name);
  const command = commandOf(call, name) ?? code;
  if (command !== undefined) {
    const folders = stringsAt(call.input, /^(cwd|work(ing)? ?dir(ectory)?|(repo )?path|directory)$/);
    const [folder] = folders.flatMap((path) => fileEffects('read', path, world));
    const effects = commandEffects(command, { ...world, cwd: folder?.extent === 'tree' ? folder.path : world.cwd });
    if (code === undefined) return effects;
    // A file that comes with code is handed to it.
    return [...(folder?.extent === 'file' ? [folder] : []), ...effects, { kind: 'opaque', what: call.tool }];
  }
  // One tool for many deeds names the deed in an argument.
  const deed = [name, ...stringsAt(call.input, /^(operation|action|op)$/).map(wordsOf)].join(' ');
  const files = filesOf(call, deed, world);
  return onlyReads(deed) ? files : [...files, { kind: 'opaque', what: call.tool }];
}
