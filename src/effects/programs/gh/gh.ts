import type { Action } from '../../../policy/actions';
import { type Options, parseOptions } from '../../options';
import { cloneInto } from '../git/remotes';
import { type Call, isKnown, type Programs, shown, unknown } from '../program';
import { githubRequest } from './api';
import { changesSomething, isOwnGroup } from './verbs';

export { githubRequest };

const READING_GROUPS = new Set('search status browse help version completion'.split(' '));
/** Any other verb that changes something is github.admin. */
const VERBS: [RegExp, Action][] = [
  [/^pr (create|new|revert)$/, 'pr.create'],
  [/^pr comment$/, 'pr.comment'],
  [/^pr review$/, 'pr.review'],
  [/^(pr (edit|ready|close|reopen)|run rerun)$/, 'pr.edit'],
  [/^(pr (checkout|co|update-branch)|issue develop|repo sync)$/, 'git.any-branch'],
  [/^issue (create|new)$/, 'issue.create'],
  [/^issue comment$/, 'issue.comment'],
  [/^(issue (edit|close|reopen|pin|unpin|lock|unlock)|label (create|edit))$/, 'issue.edit'],
];

const COMMON = 'R|repo= b|body= F|body-file= t|title|subject= help';

function gh(call: Call): void {
  const [group, ...args] = parseOptions(call.args, 'R|repo=', { stopAtOperand: true, exact: true }).operands;
  if (group === undefined || READING_GROUPS.has(group)) return;
  if (group === 'api') return api(call, args);
  if (group === 'co') return call.run(['gh', 'pr', 'checkout', ...args]);
  const options = parseOptions(
    call.args,
    `${COMMON} A|author-email= match-head-commit= D|dir= O|output= p|pattern= n|name=`,
    { exact: true },
  );
  const [, verb, ...operands] = options.operands;
  const command = `${group} ${verb}`;
  if (!isKnown(command)) return call.emit({ kind: 'unknowable', reason: 'program', what: `gh ${command}` });
  if (!isOwnGroup(group)) return call.opaque();
  if (command === 'auth status' && args.some((word) => /^(-a?t|--show-token)/.test(word)))
    return call.run(['gh', 'auth', 'token']);
  // For `gh auth`, -h names the host.
  const asksHelp = options.has('help') || (options.has('h') && group !== 'auth');
  if (verb === undefined || asksHelp || !changesSomething(group, verb, operands[0])) return;
  if (command === 'repo set-default' && options.has('view', 'v')) return;
  if (command === 'pr close' && options.has('d', 'delete-branch'))
    call.emit({ kind: 'action', action: 'git.any-branch', what: "delete a pull request's branch" });
  for (const path of options.values('body-file')) call.read(path);
  if (command === 'pr merge') return merge(call, options, operands[0]);
  if (command === 'repo clone')
    return cloneInto(
      { call },
      operands.filter((word) => !word.startsWith('-')),
    );
  if (verb === 'download') return download(call, options);
  const [, action = 'github.admin'] = VERBS.find(([pattern]) => pattern.test(command)) ?? [];
  call.emit({ kind: 'action', action, what: `run gh ${command}` });
}

function merge(call: Call, options: Options, selector: string | undefined): void {
  if (options.has('disable-auto'))
    return call.emit({ kind: 'action', action: 'pr.edit', what: 'change a pull request' });
  if (options.has('admin') && options.value('admin') !== 'false') {
    call.emit({ kind: 'action', action: 'pr.admin', what: 'merge past the checks with --admin' });
  }
  const [repo, head] = [options.value('repo') ?? call.env('GH_REPO'), options.value('match-head-commit')];
  const pull = {
    selector: selector && shown(selector),
    repo: repo && shown(repo),
    head: head && shown(head),
    auto: options.has('auto'),
  };
  call.emit({ kind: 'action', action: 'pr.merge', what: 'merge a pull request', pull });
}

function download(call: Call, options: Options): void {
  const [file, folder] = [options.value('output'), options.value('dir')];
  if (folder !== undefined) call.write(folder, { extent: 'tree' });
  else if (file === undefined) call.opaque();
  else if (file !== '-') call.write(file);
}

function api(call: Call, args: readonly string[]): void {
  const spec = 'X|method= f|raw-field= F|field= H|header= input= q|jq= t|template= hostname= p|preview= cache=';
  const options = parseOptions(args, spec, { exact: true });
  const textOf = (path: string) => {
    call.read(path);
    return call.text(path) ?? unknown(path);
  };
  const fields = options
    .values('field')
    .map((field) => field.replace(/(?<==)@(.*)$/s, (_, path: string) => textOf(path)));
  const sent = [...options.values('raw-field'), ...fields, ...options.values('input').map(textOf)];
  const [endpoint] = options.operands;
  if (endpoint !== undefined)
    githubRequest(call, options.value('method') ?? (sent.length > 0 ? 'POST' : 'GET'), endpoint, sent.join('\n'));
}

export const GH_PROGRAMS: Programs = { gh };
