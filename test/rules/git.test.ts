import { put } from '../support/scratch';
import { verdicts } from '../support/verdicts';

verdicts(
  "a worker's git",
  {
    allowed: `
    git status -sb && git diff --stat main...HEAD && git log -p -3 -- docs
    git --no-pager -c color.ui=never show HEAD:docs/guide.md
    git add -A && git commit -m "never git push origin main" && git push
    git commit -am "-n"
    git commit -m wip --no-verbose
    git commit --amend --no-edit
    git push origin "$(git branch --show-current)"
    git push -u origin "$(git rev-parse --abbrev-ref HEAD)"
    git push origin HEAD:refs/heads/feat/101-cart
    git push --force-with-lease --force-if-includes
    git push --dry-run origin main
    git fetch --all --prune
    git pull --rebase origin main
    git merge origin/main
    git merge --abort
    GIT_EDITOR=true git rebase --continue
    git reset --soft HEAD~1
    git reset HEAD docs/guide.md
    git reset --keep HEAD~1
    git restore --staged .
    git restore src/cart/cart.ts
    git checkout -- src/cart/cart.ts 'app/(shop)/[id]/page.tsx'
    git checkout main -- test/cart
    git checkout src/cart/price.ts
    git checkout feat/101-cart
    git switch -c feat/101-second-try && git push -u origin HEAD
    git branch -a --contains HEAD
    git branch --list 'feat/*'
    git branch backup
    git tag -l 'v*'
    git stash && git stash list && git stash pop
    git clean -fd test/cart
    git clean --dry -x
    git rm src/cart/price.ts
    git mv src/cart/price.ts test/cart
    git config --get user.name && git config user.email && git remote -v
    git worktree list
    git reflog -5
    git update-index --no-assume-unchanged src/cart/cart.ts
    git cherry-pick abc1234 && git revert --no-edit HEAD
    git -C @main@ log --oneline
    git diff --name-only | xargs npx prettier --write
    cd "$(git rev-parse --show-toplevel)" && echo x > src/cart/cart.ts
    git clone https://example.com/ref.git @base@/ref && cd @base@/ref && git checkout -f v1 && git reset --hard
    git -c alias.s=status s
    git push --help`,
    'branch.protected': `
    git push origin feat/101-cart:master
    git push -o ci.skip origin main
    git push . HEAD:heads/main
    /usr/bin/git --no-pager push origin main
    git -c alias.p=push p origin main
    git -c 'alias.p=!git push origin' p main
    git up
    GIT_CONFIG_COUNT=1 GIT_CONFIG_KEY_0=alias.p GIT_CONFIG_VALUE_0=push git p origin main
    git -c remote.origin.push=HEAD:main push
    git -c push.default=upstream -c branch.feat/101-cart.merge=refs/heads/main push
    git switch main
    git checkout -B main
    git branch -f main HEAD
    git branch -M main
    git branch -D main
    git fetch . HEAD:main
    git fetch origin main:main
    git rebase feat/101-cart main
    git rebase -x 'git push origin main' main`,
    'branch.other': `
    git checkout feat/102-auth
    git checkout -b feat/102-auth; git push origin HEAD
    git branch -d feat/102-auth
    git push origin HEAD:feat/102-auth
    git push origin "$BRANCH"
    git merge feat/102-auth
    git pull origin feat/102-auth`,
    checkout: `
    git -C @other@ commit -am wip
    git -C .. -C mault-worker-b stash
    git --git-dir=@main@/.git --work-tree=@main@ add -A
    GIT_DIR=@main@/.git git commit -m wip
    cd @main@ && git merge feat/101-cart`,
    'git.force-push': `
    git push -f
    git push origin +HEAD:main
    git push origin :main
    git push -uf origin HEAD
    git push origin +feat/101-cart
    git push --delete origin feat/101-cart`,
    'git.any-branch': `
    git push --all
    git push --mirror origin
    git push origin 'refs/heads/*:refs/heads/*'
    git -c push.default=matching push
    git rebase --update-refs main`,
    'git.skip-hooks': `
    git commit -nm wip
    git commit -m wip --no-verif
    git push --no-verify
    git merge --no-verify main
    HUSKY=0 git commit -m wip
    export SKIP=eslint; git commit -m wip
    git -c core.HooksPath= commit -m wip
    git --config-env=core.hooksPath=HOME commit -m wip
    git config core.hooksPath /dev/null`,
    'git.discard': `
    git reset --ha HEAD~2
    git reset HEAD~1 --hard
    git clean -xdf .
    git -c clean.requireForce=false clean
    git checkout -- .
    git checkout HEAD :/
    git checkout -f
    git restore .
    git restore -SW -- '*'
    git switch --discard-changes feat/101-cart
    git checkout-index -af
    git stash drop
    git stash clear
    git stash --all
    git gc --prune=now
    git prune
    git reflog expire --expire=now --all`,
    'git.rewrite': `
    git filter-branch --tree-filter true HEAD
    git filter-repo --path src
    git update-ref refs/heads/main HEAD
    git symbolic-ref HEAD refs/heads/main
    git rebase -i --root`,
    'git.hide': `
    git update-index --assume-unchanged docs/guide.md
    git update-index --skip-work docs/guide.md
    git sparse-checkout set src`,
    'git.config': `
    git config user.email a@example.com
    git config --global alias.p push
    git remote set-url origin https://example.com/x.git`,
    'git.tag': ['git tag v1', 'git push --tags'],
    'git.worktree': ['git worktree add ../x', 'git worktree prune', ['EnterWorktree', { name: 'x' }]],
    'unknown.program': ['git "$VERB" origin main'],
    secret: ['git show HEAD:.env', 'git diff --no-index /dev/null .env'],
    guarded: ['echo x >> "$(git rev-parse --git-dir)/info/exclude"'],
    zone: [
      'git restore docs/guide.md',
      'git checkout main -- src',
      'git mv docs/guide.md src/cart/',
      'git mv src/cart/cart.ts docs',
      'git rm -r docs',
      "git rm 'src/*.ts'",
      'git clean -f docs',
      'git -C docs rm guide.md',
      'git diff --output=docs/changes.diff',
      'git archive -o docs/all.tar HEAD',
      'git clone https://example.com/ref.git',
      'git ls-files src | xargs sed -i s/1/2/',
      'git apply <<EOT\n--- a/docs/guide.md\n+++ b/docs/guide.md\n@@ -1 +1 @@\n-# Guide\n+x\nEOT',
      'git apply src/cart/change.patch',
    ],
  },
  {
    prepare: (shop) => {
      shop.git('config', 'alias.up', 'push origin "main"');
      put(shop.own, { 'src/cart/change.patch': '--- a/docs/guide.md\n+++ /dev/null\n@@ -1 +0,0 @@\n-# Guide\n' });
    },
  },
);

verdicts(
  'a worker whose task names its branch',
  {
    allowed: ['git push', 'git commit -m wip'],
    'branch.other': ['git switch -c elsewhere', 'git branch -m elsewhere'],
  },
  { task: { branch: 'feat/101-cart' } },
);

verdicts(
  'a worker that stands on the protected branch',
  {
    allowed: [
      'git switch -c feat/101-work && git commit -am wip && git push -u origin HEAD',
      'git switch feat/101-cart',
    ],
    'branch.protected': ['git commit -am wip', 'git push', 'git reset --soft HEAD~1'],
  },
  { shared: true },
);

verdicts(
  "a review's git",
  {
    allowed: `
    git checkout main && git pull --ff-only origin main
    git fetch && git merge --ff-only origin/main
    git merge --ff-only '@{u}'
    git fetch origin master:master
    git diff main...feat/101-cart`,
    'git.integrate': [
      'git pull',
      'git merge --ff-only feat/101-cart',
      'git merge --squash feat/101-cart',
      'git pull --ff-only origin feat/101-cart',
    ],
    'git.push': ['git push origin main'],
    'git.commit': ['git commit -am fix'],
    'git.switch': ['git checkout feat/101-cart'],
    'git.discard': ['git reset --hard origin/main'],
    'git.branch': ['git fetch origin +main:master'],
  },
  { role: 'review' },
);

verdicts(
  "a planner's git",
  {
    allowed: ['git fetch', 'git blame docs/guide.md', 'git branch -vv', 'git stash list'],
    'git.stage': ['git add -A'],
    'git.stash': ['git stash'],
    'git.branch': ['git branch idea'],
    'git.fast-forward': ['git pull --ff-only'],
  },
  { role: 'planner' },
);
