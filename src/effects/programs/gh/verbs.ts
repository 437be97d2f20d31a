// The verbs of gh that do more than read. One that is not here either reads or does not exist, and gh only complains.

const CHANGING: Readonly<Record<string, string>> = {
  pr: 'checkout co close comment create new edit lock unlock merge ready reopen revert review update-branch',
  issue: 'close comment create new delete develop edit lock unlock pin unpin reopen transfer',
  label: 'clone create delete edit',
  repo: 'archive unarchive autolink clone create new delete deploy-key edit fork rename set-default sync',
  release: 'create new delete delete-asset download edit upload',
  run: 'cancel delete download rerun',
  workflow: 'disable enable run',
  secret: 'set delete remove',
  variable: 'set delete remove',
  gist: 'clone create new delete edit rename',
  auth: 'git-credential login logout refresh setup-git switch token',
  alias: 'delete import set',
  config: 'clear-cache set',
  extension: 'browse create exec install remove uninstall upgrade',
  project: `close copy create delete edit field-create field-delete item-add item-archive item-create item-delete item-edit
    link unlink mark-template`,
  cache: 'delete',
  codespace: 'code cp create delete edit jupyter ports rebuild ssh stop',
  'ssh-key': 'add delete',
  'gpg-key': 'add delete',
  attestation: 'download',
  'agent-task': 'create',
  ruleset: '',
  org: '',
};

const OTHER_NAMES: Readonly<Record<string, string>> = {
  ext: 'extension',
  extensions: 'extension',
  cs: 'codespace',
  rs: 'ruleset',
  at: 'attestation',
  agent: 'agent-task',
  agents: 'agent-task',
  'agent-tasks': 'agent-task',
};

function verbsOf(group: string): string | undefined {
  const name = Object.hasOwn(OTHER_NAMES, group) ? (OTHER_NAMES[group] ?? group) : group;
  return Object.hasOwn(CHANGING, name) ? CHANGING[name] : undefined;
}

export function isOwnGroup(group: string): boolean {
  return verbsOf(group) !== undefined;
}

export function changesSomething(group: string, verb: string, next = ''): boolean {
  if (/^(?:autolink|deploy-key)$/.test(verb) && /^(?:list|ls|view|)$/.test(next)) return false;
  return verb !== '' && (verbsOf(group)?.split(/\s+/).includes(verb) ?? false);
}
