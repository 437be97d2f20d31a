// Whole runs with faults drawn from a seed. To play others: MAULT_SEEDS=7,8,9 npx vitest run random-faults
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { put, read } from '../../support/scratch';
import { DILIGENT, stagedRepo } from '../../support/stage';

const SEEDS = (process.env.MAULT_SEEDS ?? '1,2,3').split(',').map(Number);
const TASKS = ['a.txt', 'b.txt', 'c.txt'];
const FAULTS_IN_A_RUN = 5;

const asPerson = (command) => `(cd $MAULT_ROOT; ${command}; git rev-parse HEAD >> $STAGE/commits)`;
/** Onto the base, whichever branch the person is on. */
const commitOnBase = (
  change,
) => `(rm -rf $STAGE/clone; git clone -qb main $MAULT_ROOT $STAGE/clone; cd $STAGE/clone; ${change}
  git add -A; git commit -qm Person; git push -q origin main && git rev-parse HEAD >> $STAGE/commits)`;
const killClient = 'kill -9 $PPID; exit';

/** Each runs once, when the first client reaches its point. None is a fault of the work. */
const FAULTS = {
  'a worker dies with its work uncommitted': ['edited', killClient],
  'a worker dies after its commit': ['committed', killClient],
  'a worker dies after its receipt': ['received', killClient],
  'the API cuts a worker off': ['edited', 'echo 1 > $STAGE/outage; exit'],
  'the API cuts the review off': ['reviewing', 'echo 1 > $STAGE/outage; exit'],
  'a worker needs a larger budget': ['committed', 'mault receipt --status blocked --summary "needs more lines"; exit'],
  'the run itself is killed': ['committed', 'kill -9 $(cat $STAGE/run)'],
  'a merge is killed in its checks': ['checking', 'kill -9 $(cat $STAGE/merge); exit'],
  'a check leaves a file that would fail the next': ['checking', 'touch junk; exit'],
  'a check meets a port that is taken': ['checking', 'echo EADDRINUSE; exit 1'],
  'the base moves during a merge': ['checking', commitOnBase('echo 1 > other.txt')],
  'the base comes to conflict': ['reviewing', commitOnBase('echo theirs >> NEWS')],
  'the base turns red': ['reviewing', commitOnBase('touch mend.txt')],
  'a person stashes': [
    'edited',
    asPerson('echo notes >> README.md; git stash -q; git rev-parse stash >> $STAGE/stashes'),
  ],
  'a person leaves the base': ['claimed', asPerson('git switch -qc mine; git commit -q --allow-empty -m Mine')],
};

const at = (point) =>
  `for fault in $STAGE/faults/${point}-*; do mv $fault $STAGE/met/ 2>/dev/null && . $STAGE/met/\${fault##*/}; done;`;

const SCRIPTS = {
  worker: `
    file=$(mault task claim --json | sed -n 's/^  "title": "\\(.*\\)",$/\\1/p')
    [ -n "$file" ] || exit 0
    ${at('claimed')}
    git merge -q --no-edit main || sed -i '/^[<=>]\\{7\\}/d' NEWS
    echo "$MAULT_SESSION" >> $file; echo "$file $MAULT_SESSION" >> $STAGE/lines
    grep -q $file NEWS || echo $file >> NEWS
    ${at('edited')}
    git add -A && git commit -qm Work && git rev-parse HEAD >> $STAGE/commits
    ${at('committed')}
    mault receipt --summary Done || { mault receipt --status blocked --summary "a check fails"; exit; }
    ${at('received')}
    mault task submit`,
  review: `${at('reviewing')} ${DILIGENT.review.replace('mault task merge "$id"', 'mault task merge "$id" & echo $! > $STAGE/merge; wait')}`,
  orchestrator: `
    if git cat-file -e main:mend.txt && [ "$(git cat-file -s main:mend.txt)" = 0 ]; then
      mend=$(mault task add --title mend.txt --zone mend.txt --key mend --json | sed -n 's/^  "id": "\\(.*\\)",$/--after \\1/p')
    fi
    for id in $(mault task list --state escalated --json | sed -n 's/^    "id": "\\(.*\\)",$/\\1/p'); do
      mault task edit $id --loc 99 --reopen $mend || mault task edit $id --reopen
    done
    mault receipt --summary Done`,
  tester: 'mault receipt --summary Tested || mault receipt --status blocked --summary "a check fails"',
};

const CHECK = `test ! -e junk -a \\( ! -e mend.txt -o -s mend.txt \\) || exit 1
  case $PWD in *-merge) ${at('checking')} ;; esac; exit 0`;

/** Seeds that follow one another take the next few of one shuffled list, so three of them meet every fault. */
function faultsOf(seed) {
  const names = Object.keys(FAULTS);
  const perList = names.length / FAULTS_IN_A_RUN;
  let state = Math.ceil(seed / perList) * 7919;
  const random = () => {
    state = (state * 48_271) % 2_147_483_647;
    return state;
  };
  const shuffled = names.map((name) => [random(), name]).sort(([a], [b]) => a - b);
  const first = ((seed - 1) % perList) * FAULTS_IN_A_RUN;
  return shuffled.slice(first, first + FAULTS_IN_A_RUN).map(([, name]) => name);
}

test.each(SEEDS.map((seed) => [seed, faultsOf(seed)]))('seed %i: %j', { timeout: 900_000 }, async (_, faults) => {
  const policy = 'checks: [sh check.sh]\nroles: { worker: { write: [NEWS] } }';
  const repo = stagedRepo({ '.mault/policy.yaml': policy, 'check.sh': CHECK, NEWS: '' });
  repo.git('config', 'receive.denyCurrentBranch', 'updateInstead');
  repo.script({ ...DILIGENT, ...SCRIPTS });
  const planted = faults.map((name, n) => `${FAULTS[name][0]}-${n}`);
  put(repo.stage, { 'met/.keep': '', commits: '', stashes: '', lines: '' });
  for (const [n, name] of faults.entries()) put(repo.stage, { [`faults/${planted[n]}`]: `${FAULTS[name][1]}\n` });
  for (const file of TASKS) await repo.addTask(file, file, '--loc', '50');

  let run;
  do {
    run = repo.background(['run', '--workers', '2', '--max-minutes', '12']);
    put(repo.stage, { run: String(run.child.pid) });
  } while ((await run.ended) === null);

  const listed = (name) => read(repo.stage, name).split('\n').filter(Boolean);
  const tasks = await repo.json(['task', 'list']);
  expect(planted.filter((fault) => !existsSync(join(repo.stage, 'met', fault)))).toEqual([]);
  // A task goes to an orchestrator once, so the one way not to finish is to be blocked twice.
  const blockedTwice = tasks.filter(({ state, grants }) => state === 'escalated' && grants?.length);
  expect(await run.ended, run.output).toBe(blockedTwice.length > 0 ? 1 : 0);
  expect(tasks.flatMap(({ failures }) => failures.filter(({ isExcused }) => !isExcused))).toEqual([]);
  expect(repo.git('stash', 'list', '--format=%H').split('\n').filter(Boolean)).toEqual(listed('stashes'));
  const reachable = repo.git('rev-list', '--glob=refs/*').split('\n');
  expect(listed('commits').filter((commit) => !reachable.includes(commit))).toEqual([]);
  for (const [file, line] of listed('lines').map((entry) => entry.split(' '))) {
    const { state, branch } = tasks.find(({ title }) => title === file);
    expect(repo.git('show', `${state === 'done' ? 'main' : branch}:${file}`)).toContain(line);
  }
});
