import { expect, test } from 'vitest';
import { makeShop } from '../support/shop';
import { refusalOf, verdicts } from '../support/verdicts';

const empty = (names) => Object.fromEntries(names.split(/\s+/).map((name) => [name, '']));
const FILES = {
  'package.json': '{ "name": "shop", "workspaces": ["apps/*"] }',
  'apps/web/package.json': '{ "name": "@shop/web" }',
  'apps/admin/package.json': '{ "name": "@shop/admin" }',
  'Cargo.toml': '[workspace]\n',
  'crates/core/Cargo.toml': '[package]\nname = "core"\n',
  'crates/cli/Cargo.toml': '[package]\nname = "cli"\n',
  ...empty(`package-lock.json Cargo.lock apps/web/src/a.ts api/pyproject.toml api/uv.lock api/go.mod api/go.sum api/Gemfile
    api/composer.json api/Api.csproj half/pyproject.toml half/poetry.lock half/go.mod half/go.sum`),
};
const ZONE = 'apps/web package-lock.json crates/core Cargo.lock api half/pyproject.toml half/go.sum'.split(' ');

verdicts(
  'a zone that holds a manifest and its lockfile',
  {
    allowed: `
      cd apps/web/src && npm install dayjs
      npm install dayjs -w apps/web
      npm uninstall dayjs --workspace=@shop/web
      pnpm --filter web add -D dayjs
      pnpm -C apps/web update
      yarn workspace @shop/web add dayjs
      cargo add serde -p core
      cargo add serde --manifest-path crates/core/Cargo.toml
      uv add --project api httpx
      cd api && uv lock --upgrade && go get example.com/a && bundle add rake && composer require a/b
      dotnet add api/Api.csproj package Serilog`,
    'package.add': `
      npm install dayjs
      npm install dayjs -w apps/web -w apps/admin
      npm install dayjs -w "$APP"
      cd apps/web && pnpm add -w dayjs
      cd apps/web && pnpm -r update
      cd apps/web && npm install -g dayjs
      cd @other@/apps/web && npm install dayjs
      cargo add serde -p cli
      cd crates/core && cargo install ripgrep
      cd api && pip install httpx
      cd api && composer global require a/b
      cd api && dotnet tool install -g tool
      cd half && poetry add httpx
      cd half && go get example.com/a`,
  },
  { files: FILES, task: { zone: ZONE } },
);

test('the advice names the package and the files that the zone lacks', () => {
  const shop = makeShop('worker', { files: FILES });
  expect(refusalOf(shop, 'npm install dayjs').instead).toContain(
    '"needs the package dayjs: package.json and package-lock.json"',
  );
  expect(refusalOf(shop, 'pip install a b').instead).toMatch(/virtual environment.*"needs the packages a, b"/);
});

test('with no lockfile the manifest is enough, and the one that appears is no stray', async () => {
  const session = makeShop('worker', { task: { zone: ['package.json'] } }).session();
  expect((await session.askBash('npm install dayjs')).code).toBe(0);
  expect((await session.askWrite('package-lock.json')).rule).toBe('zone');
  expect((await session.script('echo {} > package-lock.json')).code).toBe(0);
  expect((await session.script('echo {} > Cargo.lock')).code).toBe(2);
});

test("no advice sets aside work in the place of deleting, or a person's work with the agent's", () => {
  expect(refusalOf(makeShop(), 'rm -r src').instead).not.toContain('stash');
  expect(refusalOf(makeShop('worker', { shared: true }), 'git reset --hard').instead).toMatch(
    /stash push .* -- YOUR_FILES$/,
  );
});
